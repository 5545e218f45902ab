"""Cases where other tools went wrong, and answers that can be worked out by hand."""

import math
from fractions import Fraction

import mpmath
import pytest
import sympy
from enumeration import read_back

import derive
from derive.analysis.usual import usual_expressions
from derive.errors import LimitError, UnsupportedError

VALUES = {"lambda": "0.1", "mu": "1", "p": "0.9", "b": "0.1", "t": "2"}
lam, mu, p, b, t = sympy.symbols("lambda mu p b t")
REPAIRED = {"failure": "lambda", "repair": "mu"}
PAIR = {"kind": "system", "components": {"u": REPAIRED | {"count": 2}}, "crews": 1, "up": "u"}


def system(components, others=(), **keys):
    models = {"m": {"kind": "system", "components": components, **keys}, **dict(others)}
    return derive.build({"parameters": VALUES, "models": models})


def tree(down, **fails):
    return system({name: {"fails": q} for name, q in fails.items()}, down=down)


def same(result, expected):
    return sympy.simplify(result.formula - expected) == 0


def test_a_repeated_event_counts_once(run, spec_file):
    path = spec_file("""
        models:
          m:
            kind: system
            components: {A: {fails: 0.1}, B: {fails: 0.1}, C: {fails: 0.1}}
            down: (A or B) and (A or C)
    """)
    assert run("solve", path, "m.unavailability", "--json").json["results"][0]["value"] == "0.109"
    assert run("cuts", path, "m", "--json").json["sets"] == [["A"], ["B", "C"]]
    assert run("cuts", path, "--paths").out == "minimal path sets: 2\n  {A, B}\n  {A, C}\n"
    assert run("cuts", path, "m", "--count", "--json").json == {"count": 2, "monotone": True}
    assert run("cuts", path, "m", "--limit", "sets=1").status == 3


def test_voting_counts_failures_in_a_tree_and_survivors_in_a_diagram():
    fails = dict.fromkeys("ABCD", "1e-5")
    exact = sympy.Rational("5.9999200003e-10")
    assert tree("atleast(2, A, B, C, D)", **fails).solve("m.unavailability").exact == exact
    working = system({name: {"fails": q} for name, q in fails.items()}, up="atleast(3, A, B, C, D)")
    assert working.solve("m.unavailability").exact == exact
    assert system({"A": {"fails": "1e-5", "count": 4, "need": 3}}, up="A").solve("1 - m.availability").exact == exact


def test_a_condition_with_not_has_prime_implicants(run, spec_file):
    path = spec_file("""
        models:
          m:
            kind: system
            components: {A: {fails: 0.1}, B: {fails: 0.2}, C: {fails: 0.3}}
            down: (A and B) or (not A and C)
    """)
    assert derive.load(path).solve("m.unavailability").exact == Fraction(29, 100)
    assert run("cuts", path, "m", "--json").json["sets"] == [["A", "B"], ["not A", "C"], ["B", "C"]]


def test_importance_measures_keep_their_definitions_apart():
    project = tree("A and (B or C)", A="0.1", B="0.1", C="0.1")
    assert (project.solve("m.rrw(A)").value, project.solve("m.rrw(B)").exact) == (sympy.oo, Fraction(19, 10))
    project = tree("A or (B and C)", A="0.1", B="0.1", C="0.1")
    result = project.solve("m.fussell_vesely(B)")
    assert (result.exact, project.solve("m.criticality(B)").exact) == (Fraction(10, 109), Fraction(9, 109))
    assert "a minimal cut set with the component has failed" in " ".join(map(str, result.steps))


def test_importance_without_repair_is_taken_at_a_time():
    result = system({"u": {"failure": "lambda"}, "v": {"failure": "mu"}}, up="u or v").solve("m.birnbaum(u)")
    assert same(result, 1 - sympy.exp(-mu * t))
    assert "not in the long run" in result.notes[0]


def test_units_in_series_with_and_without_failures_while_down():
    units = {"u": REPAIRED, "v": REPAIRED}
    assert system(units, up="u and v").solve("m.availability").exact == Fraction(100, 121)
    assert system(units, up="u and v", fail_while_down=False).solve("m.availability").exact == Fraction(5, 6)
    assert same(system(units, up="u and v").solve("m.mut"), 1 / (2 * lam))


def test_unlike_units_in_parallel_keep_their_product():
    parts = {f"u{i}": {"failure": f"l{i}", "repair": f"m{i}"} for i in range(4)}
    parameters = dict.fromkeys(rate for part in parts.values() for rate in part.values())
    model = {"kind": "system", "components": parts, "up": " or ".join(parts)}
    result = derive.build({"parameters": parameters, "models": {"m": model}}).solve("m.availability")
    assert result.text == "1 - l0*l1*l2*l3/((l0 + m0)*(l1 + m1)*(l2 + m2)*(l3 + m3))"


def test_many_independent_parts_need_no_state_space():
    parts = {f"u{i}": {"failure": f"{i + 1}*lambda", "repair": "mu"} for i in range(100)}
    project = system(parts, up=" and ".join(f"(u{i} or u{i + 1})" for i in range(0, 100, 2)))
    down = [Fraction(i + 1, i + 11) for i in range(100)]
    assert project.solve("m.availability").exact == math.prod(1 - down[i] * down[i + 1] for i in range(0, 100, 2))


@pytest.mark.parametrize(("count", "need"), [(12, 5), (70, 60), (300, 2), (300, 280)])
def test_a_large_hot_group_is_a_sum(count, need):
    project = system({"u": REPAIRED | {"count": count, "need": need}}, up="u")
    levels = [Fraction(math.comb(count, j) * 10**j, 11**count) for j in range(count + 1)]
    mttf = sum(sum(levels[j:]) / (levels[j] * j / 10) for j in range(need, count + 1))
    expected = {"unavailability": sum(levels[:need]), "failure_frequency": levels[need] * need / 10, "mttf": mttf}
    for measure, value in expected.items():
        result = project.solve(f"m.{measure}")
        assert abs(result.value / sympy.Rational(value) - 1) < 1e-15
        if measure != "mttf" or count < 100:
            assert read_back(result, VALUES) == value
            assert len(result.text) < 400


def test_weibull_lifetimes():
    project = system({"u": {"works": "exp(-(t/5)^3)", "count": 3, "need": 2}, "v": {"failure": "lambda"}}, up="u and v")

    def reliability(time):
        each = mpmath.exp(-((time / mpmath.mpf(5)) ** 3))
        return (3 * each**2 - 2 * each**3) * mpmath.exp(-time / mpmath.mpf(10))

    assert float(project.solve("m.reliability").value) == pytest.approx(float(reliability(2)), rel=1e-14)
    assert float(project.solve("m.mttf").value) == pytest.approx(float(mpmath.quad(reliability, [0, 5, 30])), rel=1e-12)


@pytest.mark.parametrize(
    ("cause", "single", "double", "triple"),
    [
        ({"beta": "0.1"}, "9/10", "0", "1/10"),
        ({"mgl": ["0.1", "0.2"]}, "9/10", "4/100", "2/100"),
        ({"alpha": ["0.7", "0.2", "0.1"]}, "1/2", "1/7", "3/14"),
    ],
)
def test_common_causes_of_a_group_and_of_listed_members(cause, single, double, triple):
    q1, q2, q3 = (Fraction(share) / 10 for share in (single, double, triple))
    up = (1 - q3) * (1 - q2) ** 3 * ((1 - q1) ** 3 + 3 * q1 * (1 - q1) ** 2)
    group = system({"u": {"works": "p", "count": 3, "need": 2}}, up="u", common_cause={"members": "u"} | cause)
    members = {name: {"works": "p"} for name in "uvw"}
    listed = system(members, up="atleast(2, u, v, w)", common_cause={"members": list("uvw")} | cause)
    assert group.solve("m.availability").exact == listed.solve("m.availability").exact == up


def test_sub_models_are_independent_copies():
    project = system(
        {"u": {"model": "pair", "count": 2}, "v": {"model": "box"}},
        up="u and v",
        others={"pair": PAIR, "box": {"kind": "system", "components": {"w": {"works": "p"}}, "up": "w"}},
    )
    down = 2 * lam**2 / (2 * lam**2 + 2 * lam * mu + mu**2)
    assert same(project.solve("m.availability"), p * (1 - down**2))
    assert same(project.solve("m.failure_frequency"), p * 2 * mu * down**2)


def test_repairable_sub_models_in_series_multiply_their_reliabilities():
    project = system({"u": {"model": "pair"}, "v": {"model": "pair"}}, up="u and v", others={"pair": PAIR})
    flat = system({"u": REPAIRED | {"count": 2}, "v": REPAIRED | {"count": 2}}, up="u and v")
    assert abs(project.solve("m.reliability/pair.reliability^2").value - 1) < 1e-15
    assert abs(project.solve("m.mttf").value / flat.solve("m.mttf").exact - 1) < 1e-15


def test_a_rate_of_zero():
    project = system({"u": REPAIRED, "v": {"failure": "b", "repair": "p"}}, up="u or v")
    assert project.solve("m.unavailability", {"mu": 0}).exact == Fraction(1, 10)
    assert project.solve("m.unavailability", {"mu": 0, "lambda": 0}).exact == 0
    assert project.solve("m.mut", {"lambda": 0}).value == sympy.oo


@pytest.mark.parametrize(
    ("law", "measure", "reason"),
    [
        ({"works": "1 - exp(-lambda*t)"}, "reliability", "more likely to work"),
        ({"works": "(1 + cos(3*t))/2"}, "reliability", "more likely to work"),
        ({"works": "pair.point_availability"}, "reliability", "gives no lifetime"),
        ({"works": "p"}, "mtbf", "no rates"),
    ],
)
def test_a_measure_that_the_laws_cannot_supply_is_refused(law, measure, reason):
    with pytest.raises(UnsupportedError, match=reason):
        system({"u": law, "v": {"works": "p"}}, up="u or v", others={"pair": PAIR}).solve(f"m.{measure}")


def test_importance_of_coupled_components_is_refused():
    project = system({"u": REPAIRED, "v": REPAIRED, "w": {"works": "p"}}, up="(u or v) and w", crews=1)
    assert same(project.solve("m.birnbaum(w)"), 1 - 2 * lam**2 / (2 * lam**2 + 2 * lam * mu + mu**2))
    with pytest.raises(UnsupportedError, match="'u' depends on others"):
        project.solve("m.birnbaum(u)")


def test_a_diagram_past_the_limit_is_refused():
    names = [f"e{i}" for i in range(60)]
    model = {
        "kind": "system",
        "components": {n: {"fails": "0.1"} for n in names},
        "down": f"atleast(30, {', '.join(names)})",
    }
    with pytest.raises(LimitError, match="diagram-nodes"):
        derive.build({"models": {"m": model}}, limits=derive.Limits(diagram_nodes=500)).solve("m.availability")


@pytest.mark.parametrize(
    "keys",
    [
        {"components": {"u": REPAIRED, "v": {"works": "p"}}, "up": "u or v"},
        {"components": {"u": REPAIRED, "v": {"failure": "b"}}, "up": "u xor v"},
        {"components": {"u": {"failure": "b"}, "v": {"works": "exp(-(b*t)^2)"}}, "up": "u and not v"},
        {"components": {"u": {"model": "pair", "count": 2}}, "up": "u"},
        {"components": {"u": REPAIRED | {"count": 2, "coverage": "p"}}, "up": "u"},
        {"components": {"u": REPAIRED, "v": REPAIRED}, "up": "u or v", "crews": 0},
        {
            "components": {f"u{i}": REPAIRED for i in range(30)},
            "up": f"atleast(9, {', '.join(f'u{i}' for i in range(30))})",
        },
    ],
)
def test_the_usual_measures_all_have_answers(keys):
    project = system(others={"pair": PAIR}, **keys)
    assert all(project.solve(expression).value is not None for expression in usual_expressions(project._spec))
