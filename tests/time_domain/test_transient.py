"""Formulas and values in time, against a high-precision matrix exponential."""

from random import Random

import mpmath
import pytest
import sympy
from sympy.core.function import AppliedUndef
from time_oracle import close, group, in_mpmath, listed, mp, number, project_of, random_chain

from derive.errors import UnsupportedError
from derive.expressions.atoms import Measure, RootSum, t

GENERIC = {"a": "0.7", "b": "1.9", "c": "0.31", "t": "1.3"}
PAIR = {"count": 2, "failure": "lambda", "repair": "mu"}


@pytest.mark.parametrize("seed", range(24))
def test_formulas_and_values_of_random_chains(seed):
    random = Random(seed)
    chain = random_chain(random, random.randint(2, 6))
    project = chain.project()
    for measure, expected in chain.measures(GENERIC).items():
        result = project.solve(f"m.{measure}", GENERIC)
        assert close(result, expected), measure
        assert close(in_mpmath(result.formula, {name: mp(x) for name, x in GENERIC.items()}), expected, 30), measure
        assert not result.formula.has(sympy.I)


@pytest.mark.parametrize("seed", range(12))
def test_values_at_stiff_equal_and_zero_rates_and_extreme_times(seed):
    random = Random(seed)
    chain = random_chain(random, random.randint(3, 5))
    project = chain.project()
    points = [("1e-9", "1e3", "1", "40"), ("1", "1", "1", "2"), ("0", "1", "2", "3"), ("2", "1", "1e-3", "1e-25")]
    with mpmath.workdps(260):
        for point in points:
            values = dict(zip("abct", point, strict=True))
            for measure, expected in chain.measures(values).items():
                assert close(project.solve(f"m.{measure}", values), expected), (measure, point)


@pytest.mark.parametrize("seed", range(8))
def test_the_text_of_a_formula_reads_back(seed):
    chain = random_chain(Random(100 + seed), 4)
    project = chain.project()
    for measure, expected in chain.measures(GENERIC).items():
        result = project.solve(f"m.{measure}")
        text = result.text
        for name, body in reversed(result.where):
            text = text.replace(name, f"({body})")
        assert close(project.solve(text, GENERIC), expected), text


@pytest.mark.parametrize("seed", range(10))
def test_each_step_is_a_true_equation(seed):
    chain = random_chain(Random(200 + seed), 2 + seed % 3)
    values = {name: mp(x) for name, x in GENERIC.items()} | {"s": mp("0.83")}
    expected = chain.measures(GENERIC)
    for measure, stopped in (("unreliability", True), ("point_availability", False)):
        generator, now = chain.generator(GENERIC, stopped), chain.distribution(GENERIC, stopped)
        images = chain.start() * (values["s"] * mpmath.eye(chain.size) - generator) ** -1
        known = dict(values) | expected
        known |= dict.fromkeys(("R*", "A*"), sum(images[i] for i in range(chain.size) if i not in chain.down))
        for i in range(chain.size):
            known |= {f"P_{i}": now[i], f"P_{i}*": images[i], f"dP_{i}": (now * generator)[i]}
        result = chain.project().solve(f"m.{measure}")
        steps = [step for step in result.steps if step.kind in ("equations", "solution", "measure")]
        equations = [equation for step in steps for equation in step.equations]
        known |= {e.left.name: in_mpmath(e.right, values) for e in equations if e.left.is_Symbol}
        assert len(equations) >= 4
        for equation in equations:
            left, *others = (in_mpmath(_named(x), known) for x in (equation.left, equation.right, *equation.also))
            assert all(abs(left - other) < 1e-40 for other in others), str(equation)


def _named(side):
    side = side.xreplace({x: sympy.Symbol(f"d{x.expr.name}") for x in side.atoms(sympy.Derivative)})
    side = side.xreplace({x: sympy.Symbol(x.name) for x in side.atoms(AppliedUndef)})
    return side.xreplace({x: sympy.Symbol(x.measure) for x in side.atoms(Measure)})


def test_two_stages_at_equal_rates():
    project = project_of(listed([(0, 1, "a"), (1, 2, "b")], [2]), a=1, b=1)
    result = project.solve("m.reliability", {"t": 1})
    assert close(result, 2 / mpmath.e)
    assert "limit" in result.notes[0]
    a = sympy.Symbol("a")
    same = project_of(listed([(0, 1, "a"), (1, 2, "a")], [2]), a=1).solve("m.reliability")
    assert same.formula == (1 + a * t) * sympy.exp(-a * t)


def test_an_irreducible_cubic_stays_a_sum_over_its_roots():
    project = project_of(group(count=3, failure="lambda", repair="mu", crews=1))
    values = {"lambda": 1, "mu": 1, "t": 1}
    result = project.solve("m.reliability", values)
    assert result.formula.has(RootSum)
    assert close(result, mp("0.808657417252"), 12)
    assert project.solve("m.mttf", values).exact == sympy.Rational(8, 3)


def test_a_cycle_gives_a_cosine():
    result = project_of(listed([(0, 1, 1), (1, 2, 1), (2, 0, 1)], [2])).solve("m.probability(0, t)")
    assert result.text == "1/3 + 2*exp(-3*t/2)*cos(sqrt(3)*t/2)/3"


@pytest.mark.parametrize("default", [1, 9])
@pytest.mark.parametrize("rate", ["1", "4", "9"])  # complex, equal and real exponents
def test_a_discriminant_of_either_sign(default, rate):
    project = project_of(listed([(0, 1, 1), (1, 2, 1), (2, 0, "a")], [2]), a=default)
    a = mp(rate)
    expected = mpmath.expm(mpmath.matrix([[-1, 1, 0], [0, -1, 1], [a, 0, -a]]))[0, 0]
    result = project.solve("m.probability(0, t)", {"a": rate, "t": 1})
    assert close(result, expected)
    assert result.formula.has(sympy.cos) == (default == 1)
    if rate != "4":
        assert close(in_mpmath(result.formula, {"a": a, "t": 1}), expected, 30)


@pytest.mark.parametrize(
    "block", [[(0, 1, "a"), (1, 0, "b")], [(0, 1, 1), (1, 2, 1), (2, 0, 1)], [(0, 1, "a"), (1, 2, "b"), (2, 0, 2)]]
)
def test_repeated_irreducible_factors(block):
    """Two copies of a block, one after the other."""
    size = len(block)
    edges = [(i + k, j + k, rate) for k in (0, size) for i, j, rate in block]
    edges += [(k + size - 1, k + size, "c") for k in (0, size)]
    values = {name: mp(x) for name, x in GENERIC.items()}
    generator = mpmath.zeros(2 * size + 1)
    for i, j, rate in edges:
        generator[i, j] = values.get(rate, rate)
        generator[i, i] -= generator[i, j]
    formula = project_of(listed(edges, [2 * size]), a=None, b=None, c=None).solve("m.unreliability").formula
    assert close(in_mpmath(formula, values), mpmath.expm(generator * values["t"])[0, 2 * size], 30)


def test_the_ends_of_time():
    project = project_of(group(**PAIR, crews=1))
    at_start = [
        project.solve(f"m.{name}", {"t": 0}).exact for name in ("interval_availability", "hazard", "reliability")
    ]
    assert at_start == [1, 0, 1]
    assert close(project.solve("m.unreliability", {"t": "1e-3000"}), mpmath.mpf("1e-6004"))
    assert close(project.solve("m.point_availability", {"t": "1e30"}), number(project.solve("m.availability")))
    with pytest.raises(UnsupportedError, match="negative time"):
        project.solve("m.reliability(-1)")


def test_irrational_rates_that_coincide():
    project = project_of(listed([(0, 1, "a"), (1, 2, "b")], [2]), a="sqrt(2)", b="2/sqrt(2)")
    root = mpmath.sqrt(2)
    assert close(project.solve("m.reliability", {"t": 1}), (1 + root) * mpmath.exp(-root))


def test_the_names_of_exponents_avoid_the_parameters():
    project = project_of(group(count=2, failure="beta_1", repair="s", crews=1), beta_1=1, s=2)
    result = project.solve("m.reliability", {"t": 1})
    assert not {"beta_1", "s"} & dict(result.where).keys()
    assert close(in_mpmath(result.formula, {"beta_1": 1, "s": 2, "t": 1}), number(result))


def test_rates_that_differ_in_their_eleventh_digit():
    project = project_of(listed([(0, 1, "a + 1e10*b"), (1, 2, "a + (1e10 + 1)*b")], [2]), a=1, b="1e-10")
    result = project.solve("m.reliability", {"t": 1})
    assert close(in_mpmath(result.formula, {"a": 1, "b": mp("1e-10"), "t": 1}), number(result))
