"""Semi-Markov models, against an embedded chain that mpmath builds by integrating over each stay."""

from random import Random

import mpmath
import pytest
import sympy
from time_oracle import close, in_mpmath, listed, mp, number, project_of

from derive.errors import InputError, UnsupportedError

VALUES = {"a": "0.7", "b": "1.9", "T": "0.4"}


def process(transitions, down, **keys):
    return project_of(listed(transitions, down, "semi-markov", **keys), **VALUES, U=2)


def moments(size, transitions):
    """For k = 0, 1, 2: E[stay^k; j is next] for each state and j."""
    found = [mpmath.zeros(size) for _ in range(3)]
    for i in range(size):
        rates = [(j, mp(VALUES[law])) for source, j, law in transitions if source == i and isinstance(law, str)]
        timed = [j for source, j, law in transitions if source == i and isinstance(law, dict)]
        total, end = sum(rate for _, rate in rates), mp(VALUES["T"]) if timed else mpmath.inf
        for k in range(3):
            before = mpmath.gammainc(k + 1, 0, total * end) / total ** (k + 1) if rates else 0
            for j, rate in rates:
                found[k][i, j] += rate * before
            for j in timed:
                found[k][i, j] += end**k * mpmath.exp(-total * end)
    return found


@pytest.mark.parametrize("seed", range(12))
def test_random_races(seed):
    random = Random(seed)
    size = random.randint(2, 4)
    last = size - 1
    transitions = [(i, (i + 1) % size, random.choice(["a", "b", {"after": "T"}])) for i in range(size)]
    transitions += [(random.randrange(size), random.randrange(size), random.choice("ab")) for _ in range(size)]
    jumps, first, second = moments(size, transitions)
    stays = first * mpmath.ones(size, 1)
    visits = mpmath.ones(1, size) * (mpmath.eye(size) - jumps + mpmath.ones(size)) ** -1
    cycle, failing = (visits * stays)[0], sum(visits[i] * jumps[i, last] for i in range(last))
    inverse = (mpmath.eye(last) - jumps[:last, :last]) ** -1
    means = inverse * stays[:last, 0]
    squares = inverse * (second[:last, :] * mpmath.ones(size, 1) + 2 * first[:last, :last] * means)
    expected = {
        "unavailability": visits[last] * stays[last] / cycle,
        "probability(0)": visits[0] * stays[0] / cycle,
        "mtbf": cycle / failing,
        "mttf": means[0],
        "ttf_variance": squares[0] - means[0] ** 2,
    }
    project = process(transitions, [last])
    known = {name: mp(x) for name, x in VALUES.items()}
    known |= {f"{x}_{i}": v[i] for x, v in (("q", stays), ("nu", visits), ("m", means)) for i in range(len(v))}
    known |= {f"pi_{i}": visits[i] * stays[i] / cycle for i in range(size)}
    for measure, value in expected.items():
        result = project.solve(f"m.{measure}")
        assert abs(number(result) - value) <= 1e-15 * value + 1e-50, measure
        assert abs(in_mpmath(result.formula, known) - value) < 1e-40
        assert abs(number(project.solve(f"m.{measure}", numeric=True)) - value) < 1e-12 * (1 + value)
        for equation in (e for step in result.steps if step.kind in ("equations", "solution") for e in step.equations):
            if not equation.left.is_Matrix:
                left, *others = (in_mpmath(x, known) for x in (equation.left, equation.right, *equation.also))
                assert all(abs(left - other) < 1e-40 for other in others), str(equation)


def test_the_embedded_form():
    jumps = [(0, 1, 1), (1, 0, "3/4"), (1, 2, "1/4"), (2, 0, "1/2"), (2, 2, "1/2")]
    project = process([(i, j, {"probability": p}) for i, j, p in jumps], [2], sojourn={0: "a", 1: "b", 2: "T"})
    a, b, delay = sympy.symbols("a b T")
    assert sympy.expand(project.solve("m.mttf").formula) == 4 * a + 4 * b
    assert project.solve("m.mdt").formula == 2 * delay
    assert "(I - P_U)*m = q" in "\n".join(map(str, project.solve("m.mttf").steps))
    for measure in ("reliability", "ttf_variance"):
        with pytest.raises(UnsupportedError, match="distribution of each stay"):
            project.solve(f"m.{measure}")


@pytest.mark.parametrize("numeric", [False, True])
def test_stays_of_no_length(numeric):
    project = process([(0, 1, "a"), (1, 0, "b"), (1, 2, {"after": "T"}), (2, 0, {"after": 0})], [2])
    assert project.solve("m.availability", numeric=numeric).exact == 1
    assert project.solve("m.mttf", {"T": 0}, numeric=numeric).exact == sympy.Rational(10, 7)
    assert project.solve("m.mtbf", {"T": 0}, numeric=numeric).exact == sympy.Rational(10, 7)
    assert close(project.solve("m.mttf", {"b": 0}, numeric=numeric), mp("10/7") + mp("0.4"))
    assert project.solve("m.mttf", {"a": 0}, numeric=numeric).value == sympy.oo


def test_racing_delays():
    project = process([(0, 1, {"after": "T"}), (0, 2, {"after": "U"}), (1, 0, "a"), (2, 0, "b")], [2])
    for delay, expected in ((1, 0), (3, sympy.Rational(5, 24))):
        result = project.solve("m.unavailability", {"T": delay})
        assert result.exact == expected
        assert result.formula.subs({"T": delay, "U": 2, "a": 1, "b": sympy.Rational(19, 10)}) == expected
        assert result.steps
    with pytest.raises(InputError, match="same moment"):
        project.solve("m.unavailability", {"T": 2})
    sure = process([(0, 1, {"after": "T"}), (0, 2, {"after": "2*T"}), (2, 0, "b")], [1])
    assert sure.solve("m.mttf").text == "T"


def test_the_loser_of_a_race_cuts_off_an_absorbing_state():
    project = process([(0, 1, {"after": "T"}), (0, 2, {"after": "U"}), (1, 0, "a")], [1])
    result = project.solve("m.availability")
    assert [result.formula.subs({"T": delay, "U": 2, "a": 1}) for delay in (1, 3)] == [sympy.Rational(1, 2), 1]
    assert project.solve("m.mttf", {"T": 3}).value == sympy.oo
    assert project.solve("m.mttf", {"T": 1}).exact == 1


def test_a_formula_in_time_needs_the_delays_out_of_the_way():
    project = process([(0, 1, "a"), (1, 0, {"after": "T"})], [1])
    assert project.solve("m.reliability").text == "exp(-a*t)"
    result = project.solve("m.point_availability(0.5)")
    assert result.formula is None
    # Up throughout, or after one failure in the first 0.1.
    assert float(result.value) == pytest.approx(float(mpmath.exp(-0.35) + 0.07 * mpmath.exp(-0.07)), rel=1e-14)
