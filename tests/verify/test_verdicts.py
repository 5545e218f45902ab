"""Each claim form, with verdicts worked out by hand."""

from fractions import Fraction

import pytest
import sympy

import derive
from derive.verify import check_mapping

STAGES = "(b*exp(-a*t) - a*exp(-b*t))/(b - a)"
PAIR_ROWS = [["-2*lambda", "2*lambda", 0], ["mu", "-lambda - mu", "lambda"], [0, "mu", "-mu"]]
HYPERBOLIC = "exp(-(3*lambda + mu)*t/2)*((exp(d*t/2) + exp(-d*t/2))/2 + (3*lambda + mu)/d*(exp(d*t/2) - exp(-d*t/2))/2)"

IDENTITIES = [
    ("holds", {"of": "pair.availability", "latex": r"\frac{\mu(\mu+2\lambda)}{\mu^2+2\lambda\mu+2\lambda^2}"}),
    ("holds", {"of": "pair.reliability", "equals": HYPERBOLIC, "where": {"d": "sqrt((3*lambda + mu)^2 - 8*lambda^2)"}}),
    ("holds", {"of": "pair.reliability", "equals": HYPERBOLIC, "where": {"d": "mu*sqrt(1 + 6*rho + rho^2)"}}),
    ("fails", {"of": "pair.reliability", "equals": HYPERBOLIC, "where": {"d": "mu*sqrt(1 + 4*rho + rho^2)"}}),
    ("holds", {"of": "stages.reliability", "equals": STAGES}),
    ("holds", {"of": "stages.reliability", "equals": "(1 + t)*exp(-t)", "at": {"a": 1, "b": 1}}),
    ("fails", {"of": "stages.reliability", "equals": "(1 + a*t)*exp(-a*t)"}),
    ("undecided", {"of": "stages.reliability", "equals": STAGES, "at": {"a": 1, "b": 1}}),
    ("holds", {"of": "pair.mttf", "equals": "3/(2*lambda)", "at": {"mu": 0}}),
    ("holds", {"of": "pair.availability", "equals": 0, "at": {"mu": 0}}),
    ("holds", {"of": "pair.availability", "equals": "60/61", "at": {"rho": 0.1}}),
    ("fails", {"of": "pair.mttf", "equals": 650, "at": {"rho": 0.1}}),
    ("fails", {"of": "pair.mttf", "equals": 650}),
    ("holds", {"of": "covered.mttf", "equals": "inf"}),
    ("fails", {"of": "covered.mttf", "equals": "1/((1 - c)*lambda)"}),
    ("fails", {"of": "pair.mttf", "equals": "inf"}),
    ("holds", {"of": "abs(a - b)", "equals": "sqrt(a^2 - 2*a*b + b^2)"}),
    ("fails", {"of": "b - a", "equals": "sqrt(a^2 - 2*a*b + b^2)"}),
    ("holds", {"of": "min(a, b) + max(a, b)", "equals": "a + b"}),
    ("fails", {"of": "x", "equals": "sqrt(x^2)"}),
    ("holds", {"of": "x", "equals": "sqrt(x^2)", "vary": {"x": [0, 2]}}),
    ("fails", {"of": "a", "equals": "min(a, 1000)"}),
    ("holds", {"of": "log(a^2*b/4)", "equals": "2*log(a) + log(b) - 2*log(2)"}),
    ("holds", {"of": "(a*b)^(c + 1)", "equals": "a*b*exp(c*log(a))*b^c"}),
    ("holds", {"of": "sin(a)^2 + cos(a)^2", "equals": 1}),
    ("holds", {"of": "sqrt(8) + sqrt(2*a^2)", "equals": "(2 + a)*sqrt(2)"}),
    ("holds", {"of": "factorial(1/a)", "latex": r"\frac{1}{a}\Gamma(1/a)"}),
    ("fails", {"of": "exp(-a)", "equals": "exp(-a) + 1e-100"}),
    ("undecided", {"of": "exp(-a)", "equals": "exp(-a)*(1 + exp(-100000))"}),
    ("undecided", {"of": "a", "equals": "a + 1/(sqrt(a^2) - a) - 1/(abs(a) - a)"}),
    ("holds", {"of": "diff(pair.mttf, mu)", "equals": "1/(2*lambda^2)"}),
    ("holds", {"of": "diff(pair.mttf, mu)", "equals": "1/2", "at": {"lambda": 1, "mu": 3}}),
    ("holds", {"of": "group.mttf", "equals": "(2*mu^2 + 7*lambda*mu + 11*lambda^2)/(6*lambda^3)"}),
    ("holds", {"of": "any.mttf", "equals": "sum(1/(j*lambda), j, 1, n)", "for": {"n": "1..5"}}),
    ("fails", {"of": "any.mttf", "equals": "n/lambda"}),
]
OTHERS = [
    ("holds", {"of": "pair.availability", "printed": "0.984"}),
    ("holds", {"of": "pair.availability", "printed": "98,4 %"}),
    ("holds", {"of": "pair.unavailability", "printed": "1.64×10⁻²"}),
    ("fails", {"of": "pair.availability", "printed": "0.9840"}),
    ("fails", {"of": "pair.availability", "printed": "0.983"}),
    ("holds", {"of": "1/8", "printed": "0.12"}),
    ("holds", {"of": "1/8", "printed": "0.13"}),
    ("holds", {"of": "stages.reliability", "printed": "0.735758882343", "at": {"b": 1, "t": 1}}),
    ("holds", {"of": "triple.reliability", "printed": "0.808657417252", "at": {"lambda": 1, "mu": 1, "t": 1}}),
    ("holds", {"of": "triple.unavailability", "printed": "5.99998200002e-18", "at": {"lambda": 1e-6, "mu": 1}}),
    ("fails", {"of": "covered.mttf", "printed": "1000"}),
    ("holds", {"of": "pair.unavailability", "approx": "2*rho^2", "small": "lambda"}),
    ("holds", {"of": "pair.unavailability", "latex": r"U \approx 2\rho^2", "small": "rho"}),
    ("fails", {"of": "pair.unavailability", "approx": "rho^2", "small": "rho"}),
    ("fails", {"of": "pair.unavailability", "approx": "2*rho^2", "small": "mu"}),
    ("holds", {"of": "hot2.unreliability", "approx": "(lambda*t)^2", "small": "t"}),
    ("fails", {"of": "cold2.unreliability", "approx": "(lambda*t)^2", "small": "lambda"}),
    ("holds", {"of": "pair.reliability", "approx": "exp(-2*lambda^2*t/mu)", "small": "rho"}),
    ("holds", {"holds": "pair.availability >= single.availability or lambda > mu", "at": {"lambda": 2, "mu": 1}}),
    ("holds", {"holds": "cold.availability > pair.availability > single.availability"}),
    ("fails", {"holds": "not cold.availability > pair.availability"}),
    ("fails", {"holds": "voted.reliability >= one.reliability"}),
    ("holds", {"holds": "voted.reliability >= one.reliability", "vary": {"p": [0.5, 1]}}),
    ("fails", {"holds": "voted.reliability >= one.reliability", "vary": {"p": [0.499999, 1]}}),
    ("holds", {"holds": "two.reliability >= one.reliability"}),
    ("fails", {"holds": "two.reliability > one.reliability"}),
    ("holds", {"holds": "two.reliability > one.reliability", "vary": {"p": [0.1, 0.9]}}),
    ("holds", {"holds": "cold2.reliability > hot2.reliability"}),
    ("holds", {"holds": "pair.reliability >= hot2.reliability"}),
    ("holds", {"holds": "hot2.reliability >= single.reliability"}),
    ("fails", {"holds": "hot2.reliability >= single.point_availability"}),
    ("holds", {"holds": "single.point_availability >= single.availability"}),
    ("holds", {"holds": "a^2 + b^2 >= 2*a*b"}),
    ("fails", {"holds": "a^2 + b^2 > 2*a*b"}),
    ("holds", {"holds": "a^3 + b^3 + c^3 >= 3*a*b*c"}),
    ("holds", {"holds": "a + b >= 2*sqrt(a*b)"}),
    ("fails", {"holds": "(a - 1234.5)^2 >= 1e-12"}),
    ("undecided", {"holds": "(a^5 - a - 1)^2 > 0"}),
    ("holds", {"holds": "covered.mttf > pair.mttf", "vary": {"c": [0.1, 0.9]}}),
    ("holds", {"holds": "group.mttf >= k/lambda/2", "for": {"k": [1, 2, 3]}}),
    ("holds", {"holds": "pair.mttf != cold.mttf"}),
    ("holds", {"of": "tree.down", "equals": "A or (B and C)"}),
    ("holds", {"of": "tree.up", "latex": r"A \wedge \overline{\bar B \bar C}"}),
    ("fails", {"of": "tree.up", "equals": "A or (B and C)"}),
    ("holds", {"of": "pair", "generator": PAIR_ROWS}),
    ("holds", {"of": "pair", "generator": [list(column) for column in zip(*PAIR_ROWS, strict=True)]}),
    ("fails", {"of": "cold", "generator": PAIR_ROWS}),
    ("undecided", {"of": "triple", "generator": PAIR_ROWS}),
    ("undecided", {"of": "pair", "generator": [row[::-1] for row in PAIR_ROWS[::-1]]}),
    ("holds", {"of": "pair", "generator": [row[::-1] for row in PAIR_ROWS[::-1]], "states": ["u=2", "u=1", "u=0"]}),
    ("fails", {"of": "pair", "generator": PAIR_ROWS, "states": ["u=2", "u=1", "u=0"]}),
    ("holds", {"of": "single", "generator": r"Q = \begin{pmatrix} -\lambda & \lambda \\ \mu & -\mu \end{pmatrix}."}),
    ("holds", {"of": "single", "kolmogorov": r"\frac{dP_1(t)}{dt} = -\lambda P_1(t) + \mu P_2(t)"}),
    ("holds", {"of": "single", "kolmogorov": [r"\dot p_0 = \mu - (\lambda+\mu) p_0", r"p'_1 = \lambda p_0 - \mu p_1"]}),
    ("fails", {"of": "single", "kolmogorov": r"P_0' = -\lambda P_0 - \mu P_1"}),
    (
        "holds",
        {"of": "stages", "kolmogorov": r"\begin{cases} P_{new}' = -aP_{new}, \\ P_{dead}' = bP_{worn} \end{cases}"},
    ),
    ("fails", {"of": "stages", "kolmogorov": r"P_{dead}' = a P_{worn}"}),
]


@pytest.mark.parametrize(("expected", "claim"), IDENTITIES + OTHERS, ids=lambda value: str(value)[:90])
def test_verdict(judge, expected, claim):
    verdict = judge(claim)
    assert verdict.verdict == expected, verdict
    assert (verdict.counterexample is not None) == (expected == "fails")
    assert verdict.to_json()["reason"] in str(verdict)


@pytest.mark.parametrize(
    ("end", "orders", "expected"),
    [("0.50", "ov", "holds"), ("0.5", "vo", "fails"), ("0.51", "ov", "fails"), ("0.504", "ov", "fails")],
)
def test_a_ranking_is_right_to_the_digits_of_its_ends(judge, end, orders, expected):
    ranking = [{"order": list(orders), "to": end}, {"order": list(orders[::-1])}]
    verdict = judge(options={"o": "one.reliability", "v": "voted.reliability"}, vary={"p": [0.1, 1]}, ranking=ranking)
    assert verdict.verdict == expected
    assert verdict.to_json()["correct"] == "o > v up to 0.5; then v > o"


def test_a_sum_over_roots_is_compared_root_by_root(judge):
    cubic = "(z^3 + (6*lambda + 2*mu)*z^2 + (11*lambda^2 + 4*lambda*mu + mu^2)*z + 6*lambda^3)"
    slope = "(3*z^2 + 2*(6*lambda + 2*mu)*z + 11*lambda^2 + 4*lambda*mu + mu^2)"
    for numerator, expected in (("-6*lambda^3", "holds"), ("-5*lambda^3", "fails")):
        formula = f"rootsum({numerator}*exp(z*t)/(z*{slope}), z, {cubic})"
        assert judge(of="triple.reliability", equals=formula).verdict == expected


def test_a_counterexample_gives_both_values(judge):
    entry = judge(of="pair.mttf", equals="(mu + 2*lambda)/(2*lambda^2)").to_json()
    at = {name: Fraction(value) for name, value in entry["counterexample"]["at"].items()}
    assert all(value <= 5 for value in at.values())
    assert Fraction(entry["counterexample"]["claimed"]) == (at["mu"] + 2 * at["lambda"]) / (2 * at["lambda"] ** 2)
    assert Fraction(entry["counterexample"]["correct"]) == (at["mu"] + 3 * at["lambda"]) / (2 * at["lambda"] ** 2)
    assert entry["correct"] == "(3*lambda + mu)/(2*lambda^2)"
    assert float(entry["relative_error"]) == pytest.approx(-1 / 13, rel=1e-5)


def test_a_family_says_which_members_were_proved(judge):
    verdict = judge({"of": "any.mttf", "equals": "(n + 1)/(2*lambda)", "for": {"n": "1..4"}})
    assert verdict.verdict == "fails"
    assert verdict.to_json()["proved"] == [{"n": "1"}, {"n": "2"}]
    assert verdict.to_json()["refuted"] == [{"n": "3"}, {"n": "4"}]


def test_a_size_takes_its_value_and_the_verdict_says_so(judge):
    assert judge(of="group.availability", equals="1 - (rho/(1 + rho))^k").fixed == {sympy.Symbol("k"): 3}


def test_the_formula_keeps_the_papers_shape(judge):
    verdict = judge(of="cold.availability", equals="2*(1 + rho)/(2*(1 + rho)^2 - rho - rho)")
    assert verdict.to_json()["read"] == "2*(1 + rho)/(2*(1 + rho)^2 - rho - rho)"
    assert verdict.also.text == "(1 + rho)/(1 + rho + rho^2)"


def test_a_ratio_is_enough_for_a_number_that_depends_on_it_alone():
    model = {"kind": "system", "components": {"u": {"failure": "lambda", "repair": "mu"}}, "up": "u"}
    spec = {"parameters": {"lambda": None, "mu": None}, "define": {"rho": "lambda/mu"}, "models": {"m": model}}
    solvers = derive.build(spec)._solvers
    assert check_mapping(solvers, {"of": "m.availability", "printed": "0.909", "at": {"rho": 0.1}}).verdict == "holds"
    with pytest.raises(derive.InputError, match="'mu' has no value"):
        check_mapping(solvers, {"of": "m.mttf", "printed": "10", "at": {"rho": 0.1}})


def test_a_limit_leaves_the_claim_undecided(models_file, run):
    outcome = run(
        "verify", models_file(), "--of", "triple.mttf", "--equals", "1", "--limit", "symbolic-states=2", "--json"
    )
    (entry,) = outcome.json["claims"]
    assert (outcome.status, entry["verdict"]) == (1, "undecided")
    assert "limit" in entry["reason"]


HINTS = [
    ({"of": "pair.mttf", "equals": "(2*lambda + mu)/(2*lambda^2)"}, "It is right for pair.mut."),
    ({"of": "pair.mtbf", "equals": "(2*lambda + mu)/(2*lambda^2)"}, "It is right for pair.mut."),
    ({"of": "pair.availability", "equals": "(1 + rho)/(1 + rho + rho^2)"}, "It is right for cold.availability."),
    ({"of": "pair.availability", "printed": "0.991"}, "It is right for cold.availability."),
    ({"of": "pair.availability", "printed": "0.983"}, "cut off"),
    ({"of": "pair.availability", "printed": "0.983700"}, "significant digits: 3"),
    (
        {"of": "pair.mttf", "equals": "(3*lambda + mu)/(2*lambda)"},
        "the formula is a pure number, but the measure is in h",
    ),
    ({"of": "pair.mttf", "equals": "(3 + mu)/(2*lambda^2)"}, "unlike dimension"),
    ({"of": "stages.mttf", "equals": "a + b"}, "the formula is in 1/h, but the measure is in h"),
    ({"of": "pair.mttf", "equals": "(3*lambda - mu)/(2*lambda^2)"}, "the sign of -mu"),
    ({"of": "pair.mttf", "equals": "(3*lambda + mu)/(2*mu^2)"}, "mu^2 should be lambda^2"),
    ({"of": "pair.mttf", "equals": "(37*lambda + mu)/(2*lambda^2)"}, "37*lambda should be 3*lambda"),
    ({"of": "pair.mttf", "equals": "(3*mu + lambda)/(2*lambda^2)"}, "Two edits"),
    ({"of": "hot2.reliability", "equals": "2*exp(-lambda*t) - exp(2*lambda*t)"}, "the sign of 2*lambda*t"),
    ({"of": "group.mttf", "approx": "mu^k/(k*lambda^k)", "small": "rho"}, "mu^k should be mu^(k - 1)"),
    ({"of": "pair.unavailability", "equals": "2*rho^2"}, "only to first order, as rho"),
    ({"of": "pair.availability", "equals": "1 - 2*rho^2"}, "only to first order, as rho"),
    ({"of": "either.unavailability", "equals": "q + r"}, "only to first order, as failures become rare"),
    ({"of": "pair.availability", "approx": "1 - 5*rho", "small": "rho"}, "Only the limit 1 is right"),
    ({"of": "tree.down", "equals": "not A or (not B and not C)"}, "read the other way"),
    ({"of": "tree.down", "equals": "A or B"}, "It is right for either.down."),
    ({"of": "tree.down", "equals": "A or (B and not C)"}, "One edit"),
    ({"of": "pair", "generator": [*PAIR_ROWS[:2], [0, 0, 0]]}, "stops in its down states"),
]


@pytest.mark.parametrize(("claim", "hint"), HINTS, ids=lambda value: str(value)[:70])
def test_hint(judge, claim, hint):
    assert hint in " ".join(judge(claim).to_json()["hints"])


@pytest.mark.parametrize(
    ("claim", "absent"),
    [
        ({"of": "pair.availability", "equals": "1 - 5*rho"}, "first order"),
        ({"of": "pair.mttf", "equals": "0"}, "dimension"),
        ({"of": "pair.mttf", "equals": "(4*lambda + mu)/(2*lambda^2)"}, "dimension"),
        ({"of": "pair.mttf", "equals": "(4 + mu)/2", "at": {"lambda": 1}}, "dimension"),
        ({"of": "pair.mttf", "equals": "(71*lambda^3 + 93*mu^3)/(lambda*mu)^2"}, "repair"),
    ],
)
def test_a_hint_that_is_not_true_is_not_shown(judge, claim, absent):
    verdict = judge(claim)
    assert verdict.verdict == "fails"
    assert absent not in " ".join(map(str, verdict.hints))
