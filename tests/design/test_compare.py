"""`derive compare`: comparisons, maps and requirements, against formulas worked out by hand."""

import random
from fractions import Fraction
from math import comb, log
from pathlib import Path

import pytest
import sympy
from flint import fmpq

import derive
from derive.algebra.roots.real_roots import simplest
from derive.design.comparison import compare
from derive.design.requirements import decide
from derive.design.studies import read_studies

MODELS = """\
parameters:
  lambda: {value: 1000000, unit: FIT}
  mu: {value: 0.1, unit: 1/h}
  price: {value: 100, unit: EUR}
  n: 2
  k: 1
  crews: 1
  p: {value: 0.9, range: [0, 1]}
  q:
define: {rho: lambda/mu}
models:
  one: {kind: system, components: {u: {failure: lambda, repair: mu}}, up: u}
  pool: {kind: system, components: {u: {count: n, need: k, failure: lambda, repair: mu}}, up: u}
  shop: {kind: system, components: {u: {count: 6, need: 3, failure: lambda, repair: mu}}, crews: crews, up: u}
  never: {kind: chain, transitions: [{from: a, to: b, rate: mu}, {from: a, to: c, rate: mu}], down: [c]}
"""


@pytest.fixture
def ask(run, spec_file):
    def invoke(section, entry, *more):
        return run("compare", spec_file(f"{MODELS}{section}:\n  it: {entry}\n"), "it", *more)

    return invoke


def worked_out(section, entry):
    project = derive.loads(f"{MODELS}{section}:\n  it: {entry}\n")
    comparisons, requirements = read_studies(project._spec)
    return compare(project._solvers, *comparisons) if comparisons else decide(project._solvers, *requirements)


def spans(result):
    return [(Fraction(i["from"]), i["to"] if i["to"] == "inf" else Fraction(i["to"]), *i["order"]) for i in result]


def test_intervals_follow_at_set_and_better(ask):
    entry = "{options: {one: one.unavailability, goal: 0.2}, vary: mu, at: {lambda: 1/h}, better: lower}"
    assert spans(ask("comparisons", entry, "--json").json["intervals"]) == [
        (0, 4, "goal", "one"),
        (4, "inf", "one", "goal"),
    ]
    assert ask("comparisons", entry, "--json", "--set", "λ=2/h").json["intervals"][0]["to"] == "8"


def test_a_range_and_its_points_are_in_the_parameters_unit(ask):
    result = ask("comparisons", "{options: {a: one.mttf, b: 2000}, vary: {lambda: [1000, 0.01/h]}}", "--json").json
    assert spans(result["intervals"]) == [(1000, 500_000, "a", "b"), (500_000, 10**7, "b", "a")]
    assert result["unit"] == "FIT"


@pytest.mark.parametrize(("name", "point"), [("mu", Fraction(1, 5)), ("lambda", 20_000_000)])
def test_a_ratio_under_at_stays_fixed_while_a_rate_in_it_varies(name, point):
    result = worked_out("comparisons", f"{{options: {{a: one.mttf, b: 50}}, vary: {name}, at: {{rho: 0.1}}}}")
    assert [c.point.exact for c in result.ranking.crossovers] == [point]


def test_a_derivative_is_taken_before_the_values_go_in():
    result = worked_out("comparisons", '{options: {a: "diff(one.availability, lambda)", b: -250}, vary: mu}')
    assert (result.ranking.crossovers, result.facts["best.1"]) == ((), "a")  # -μ/(λ + μ)² touches -1/(4λ) at μ = λ
    assert [touch.point.exact for touch in result.ranking.touches] == [sympy.Rational(1, 1000)]


def test_the_table_for_a_terminal(ask):
    out = ask("comparisons", "{about: Voting, options: {voted: 3*p^2 - 2*p^3, single: p}, vary: p}").out
    assert out.splitlines()[:6] == [
        "it: Voting",
        "  p from  to   order, best first",
        "  0       0.5  single > voted",
        "  0.5     1    voted > single",
        "  voted gains on single at p = 1/2 = 0.5",
        "  at p = 0.9: voted > single",
    ]


def test_facts_of_a_comparison():
    result = worked_out("comparisons", "{options: {a: one.mttf, b: 2000}, vary: lambda}")
    assert {name: getattr(fact, "exact", fact) for name, fact in result.facts.items()} == {
        "crossover.1": 500_000,
        "crossover.1.exact": "500000",
        "best.1": "a",
        "best.2": "b",
        "best": "b",
        "order.1": "a, b",
        "order.2": "b, a",
        "a.value": 1000,
        "b.value": 2000,
    }
    assert (result.fact_units["crossover.1"], result.fact_units["a.value"]) == ("FIT", "h")


@pytest.mark.parametrize("vary", ["{p: [0, 1], q: [0, 1]}", "{n: 1..4, p: [0, 1]}", "{q: [0.001, 1], n: [1, 3]}"])
def test_each_cell_of_a_map(ask, vary):
    entry = f'{{options: {{a: "max(p, 0.1)^n", b: q, c: q}}, vary: {vary}}}'
    found = ask("comparisons", entry, "--json", "--set", "q=0.5").json["map"]
    assert found["sampled"]
    for y, row in zip(found["y"]["values"], found["winners"], strict=True):
        for x, cell in zip(found["x"]["values"], row, strict=True):
            at = {"p": 0.9, "q": 0.5, "n": 2, found["x"]["parameter"]: float(x), found["y"]["parameter"]: float(y)}
            assert cell == (["a"] if max(at["p"], 0.1) ** at["n"] > at["q"] else ["b", "c"])


def test_a_map_states_ties_and_points_without_a_value():
    cells = worked_out("comparisons", "{options: {a: p, b: q}, vary: {p: [0, 1], q: [0, 1]}, at: {q: 0.5}}").map.winners
    assert [cells[7][6], cells[7][7], cells[7][8]] == [("b",), ("a", "b"), ("a",)]
    entry = "{options: {a: 1/(p - q), b: 0}, vary: {p: [0, 1], q: [0, 1]}, at: {q: 0.5}}"
    assert worked_out("comparisons", entry).map.winners[7][7] == ()
    cells = worked_out("comparisons", "{options: {a: pool.mttf, b: 600}, vary: {n: 1..2, k: 1..2}}").map.winners
    assert cells == ((("a",), ("a",)), ((), ("b",)))


@pytest.mark.parametrize(
    ("condition", "met", "margin"),
    [
        ("one.availability >= 100/101", True, 0),
        ("one.availability > 100/101", False, 0),
        ("one.availability ≥ 100/101 + 1e-60", False, Fraction(-1, 10**60)),
        ("99% <= one.availability", True, Fraction(100, 101) - Fraction(99, 100)),
        ("one.mttf >= 1 year", False, -7760),
        ("one.unavailability < 100 h/year", True, Fraction(100, 8760) - Fraction(1, 101)),
        ("lambda <= 2e6 FIT", True, Fraction(1, 1000)),
        ("n*price <= 250 EUR", True, 50),
        ("never.mttf >= never.mttf", True, 0),
    ],
)
def test_margins_are_exact(condition, met, margin):
    (check,) = worked_out("requirements", condition).candidates[0].checks
    assert (check.met, check.margin.exact) == (met, margin)


def test_an_infinite_life_meets_any_bound(ask):
    (check,) = ask("requirements", "never.mttf >= 1e9", "--json").json["options"][0]["checks"]
    assert (check["met"], check["margin"]) == (True, "inf")


@pytest.mark.parametrize(
    ("condition", "find", "finding"),
    [
        ("one.availability >= 0.99", "mu", "for mu >= 0.099 1/h"),
        ("one.mttf > 3000", "lambda", "for lambda < 333333 FIT"),
        ("one.availability >= 0.8", "rho", "for rho <= 0.25"),
        ("p*(1 - p) >= 0.09", "p", "for p >= 0.1 and p <= 0.9"),
        ("p*(1 - p) >= 0.25", "p", "for p = 0.5"),
        ("p*(1 - p) < 0.25", "p", "for p < 0.5, and for p > 0.5"),
        ("p*(1 - p) > 0.25", "p", "for no p from 0 to 1"),
        ("p >= 1", "p", "only at p = 1"),
        ("1/(p - 0.5)^2 >= 1", "p", "for p < 0.5, and for p > 0.5"),
        ("p^3 >= 1 - 1e-7", "p", "for p >= 0.99999996667"),
        ("one.availability > 0", "{mu: [1, 2]}", "for every mu from 1 to 2"),
        ("q^2 >= 2", "q", "for q >= 1.41422"),
    ],
)
def test_where_a_requirement_is_met(condition, find, finding):
    (candidate,) = worked_out("requirements", f"{{require: {condition}, find: {find}}}").candidates
    assert str(candidate.search.finding) == finding


def test_the_longest_mission_and_all_requirements_together():
    facts = worked_out("requirements", "{require: {safe: one.reliability >= 0.9, long: t >= 1 day}, find: t}").facts
    assert float(facts["safe.threshold"]) == pytest.approx(-1000 * log(0.9), rel=1e-14)
    assert (facts["threshold.1"].exact, facts["threshold.2"]) == (24, facts["safe.threshold"])
    assert "threshold" not in facts and "safe.margin" not in facts


@pytest.mark.parametrize("seed", range(6))
def test_least_members_against_the_binomial_law(seed):
    generator = random.Random(seed)
    need, nines, down = generator.randint(1, 40), generator.randint(2, 20), Fraction(1, 101)

    def unavailability(n):
        return sum(comb(n, i) * (1 - down) ** i * down ** (n - i) for i in range(need))

    entry = f"{{require: pool.unavailability <= 1e-{nines}, find: n, at: {{k: {need}, n: {need}}}}}"
    least = next(n for n in range(need, 99) if unavailability(n) <= Fraction(1, 10**nines))
    assert worked_out("requirements", entry).facts["least"].exact == least


def test_least_crews_and_a_goal_out_of_reach(ask):
    entry = "{require: {fair: shop.mdt <= 4 h, never: shop.mdt <= 1 h}, find: crews}"
    (option,) = ask("requirements", entry, "--json").json["options"]
    assert [check["find"]["least"] for check in option["checks"]] == [3, None]  # about 10 h/crews, up to 4 crews
    assert option["find"]["least"] is None


OPTIONS = "{one: price, two: {model: pool, cost: n*price}, three: {model: pool, at: {n: 3}, cost: %s}}"


@pytest.mark.parametrize(
    ("goal", "cost", "best", "conclusion"),
    [
        ("0.99", "n*price", ["one"], "The cheapest option that meets every requirement is one."),
        ("0.999", "n*price", ["two"], "The cheapest option that meets every requirement is two."),
        ("0.999", "200 - 1e-30", ["three"], "The cheapest option that meets every requirement is three."),
        ("0.999", "200 + exp(-99)", ["two"], "The cheapest option that meets every requirement is two."),
        ("0.999", "200", ["two", "three"], "These options meet every requirement at the same least cost: two, three."),
        ("0.9999999", "1", [], "No option meets every requirement."),
    ],
)
def test_the_cheapest_option(ask, goal, cost, best, conclusion):
    entry = f"{{require: option.availability >= {goal}, options: {OPTIONS % cost}}}"
    assert ask("requirements", entry, "--json").json["best"] == best
    assert conclusion in ask("requirements", entry).out


def test_facts_of_a_decision():
    decision = worked_out("requirements", f"{{require: {{life: option.mttf >= 1 year}}, options: {OPTIONS % 300}}}")
    facts = decision.facts
    assert (facts["best"], facts["best.cost"].exact, decision.fact_units["best.cost"]) == ("two", 200, "EUR")
    assert facts["best.life.margin"].exact == facts["two.life.margin"].exact == 51_500 - 8760  # (3λ + μ)/(2λ²)


COMPARE = "{options: {a: p, b: q}, vary: p, %s}"
VARY = "{options: {a: p, b: 1}, vary: %s}"
CHOOSE = "{require: option.mttf > 1, options: %s}"


@pytest.mark.parametrize(
    ("section", "entry", "message"),
    [
        ("comparisons", "{options: {a: p, b: q}}", "'vary' is missing"),
        ("comparisons", COMPARE % "beter: lower", "Did you mean 'better'?"),
        ("comparisons", COMPARE % "better: larger", "'better' cannot be 'larger'"),
        ("comparisons", COMPARE % "at: {p: 1}", "cannot also stand under 'at'"),
        ("comparisons", COMPARE % "at: {muu: 1}", "unknown parameter 'muu'"),
        ("comparisons", COMPARE % "at: {rho: 1, mu: 1, lambda: 1}", "cannot be set together"),
        ("comparisons", COMPARE % "about: no q", "'q' has no value"),
        ("comparisons", "{options: {a: p}, vary: p}", "at least two options"),
        ("comparisons", "{options: {a: p, b: one.up}, vary: p}", "a number is needed"),
        ("comparisons", "{options: {a: one.mttf, b: one.availability}, vary: mu}", "different dimensions"),
        ("comparisons", "{options: {a: p, b: 1}, vary: mu, at: {rho: 1, lambda: 1}}", "cannot all be set or varied"),
        ("comparisons", VARY % "{pp: [0, 1]}", "unknown parameter 'pp'"),
        ("comparisons", VARY % "{p: [1, 0]}", "must be below the second"),
        ("comparisons", VARY % "{p: [0, 2]}", "outside its range"),
        ("comparisons", VARY % "{p: [0, inf]}", "leaves the parameter's own"),
        ("comparisons", VARY % "{p: [0, 0.5, 1]}", "must have 2 items"),
        ("comparisons", VARY % "{mu: [1 h, 2 h]}", "cannot be in 'h'"),
        ("comparisons", VARY % "{n: [1, 2.5]}", "whole numbers"),
        ("comparisons", VARY % "n", "since it is a size"),
        ("comparisons", VARY % "{p: , mu: }", "for a map"),
        ("comparisons", VARY % "{p: , mu: , q: }", "one parameter, or two"),
        ("requirements", "one.availability", "compares two values"),
        ("requirements", "one.availability == 1", "compares two values"),
        ("requirements", "0.9 < one.availability < 1", "a name of its own"),
        ("requirements", "one.availability >= 1 year", "has the dimension time"),
        ("requirements", "one.mttf >= mu", "different dimensions"),
        ("requirements", "one.mttf >= 2 yeers", "unknown name 'yeers'"),
        ("requirements", "one.availability >= 0,99", "comma"),
        ("requirements", "option.mttf > 1", "unknown model 'option'"),
        ("requirements", "q > 1", "'q' has no value"),
        ("requirements", "{find: p}", "'require' is missing"),
        ("requirements", "{require: [p > 0, p < 1]}", "mapping of names to conditions"),
        ("requirements", "{require: p > 0, find: {p: , q: }}", "one parameter"),
        ("requirements", "{require: pool.mttf > 0, find: {n: [0, 1]}, at: {k: 2}}", "as many members as it needs"),
        ("requirements", "{require: p > 0, options: [one, pool]}", "nothing in 'require' depends"),
        ("requirements", CHOOSE % "[]", "'options' is empty"),
        ("requirements", CHOOSE % "[one, one]", "repeated"),
        ("requirements", CHOOSE % "[one, pol]", "Did you mean 'pool'?"),
        ("requirements", CHOOSE % "{one: 1, pool: }", "has no cost"),
        ("requirements", CHOOSE % "{one: price, pool: mu}", "the costs have different dimensions"),
        ("requirements", CHOOSE % "{best: {model: one}}", "cannot be named 'best'"),
    ],
)
def test_mistakes_are_refused_with_their_line(ask, section, entry, message):
    outcome = ask(section, entry)
    assert (outcome.status, outcome.out) == (2, "")
    assert message in outcome.err
    assert "spec.yaml:17: " in outcome.err


def test_all_mistakes_come_at_once_and_names_are_shared(run, spec_file):
    text = "comparisons:\n  a: {options: {x: u, y: v}, vary: w}\nrequirements:\n  a: p > 0\n  b: p > z\n"
    err = run("compare", spec_file(MODELS + text)).err
    assert all(f"'{name}'" in err for name in "uvwz") and "already names a comparison" in err


def test_names_and_limits(run, spec_file, ask):
    assert "no 'comparisons'" in run("compare", spec_file(MODELS)).err
    assert "Did you mean 'uptime'?" in run("compare", spec_file(MODELS + "requirements: {uptime: p > 0}"), "uptme").err
    assert "more than its 'count'" in ask("comparisons", "{options: {a: pool.mttf, b: 1}, vary: {k: [1, 3]}}").err
    assert ask("comparisons", VARY % "{n: [1, 1e6]}").status == 3


def test_the_simplest_fraction_against_a_search():
    generator = random.Random(1)
    for _ in range(300):
        low = Fraction(generator.randint(-40, 40), generator.randint(1, 12))
        high = low + Fraction(generator.randint(1, 5), generator.randint(1, 40))
        found = Fraction(str(simplest(*(fmpq(*end.as_integer_ratio()) for end in (low, high)))))
        assert low < found < high
        assert not any(Fraction(low * q // 1 + 1, q) < high for q in range(1, found.denominator))


def test_the_power_supply_study(run):
    result = run("compare", Path(__file__).parents[2] / "reports" / "power-supply.yaml", "--json")
    studies = {study["name"]: study for study in result.json["comparisons"] + result.json["requirements"]}
    module, bus = 1 / (1 + Fraction("12000e-9") * 24), 1 / (1 + Fraction("0.004") / 8760 * 12)
    parallel, _, dual = (float(option["checks"][0]["value"]) for option in studies["choice"]["options"])
    assert parallel == pytest.approx(float(1 - bus * (module**5 + 5 * module**4 * (1 - module))), rel=1e-14, abs=0)
    assert dual == pytest.approx(float((1 - bus * module**4) ** 2), rel=1e-14, abs=0)
    assert (studies["choice"]["best"], result.err) == (["reserve"], "")
    assert [option["find"]["least"] for option in studies["spares"]["options"]] == [None, 2]
    assert len({name for row in studies["regions"]["map"]["winners"] for cell in row for name in cell}) == 3


def test_an_end_at_which_a_transition_vanishes_is_judged_by_the_model(run, spec_file):
    text = """
parameters: {c: 0.5}
models:
  m: {kind: chain, transitions: [{from: a, to: safe, rate: c}, {from: a, to: lost, rate: 1 - c}], down: [lost]}
requirements:
  life: {require: m.mttf >= 10, find: {c: [0, 1]}}
"""
    (span,) = derive.loads(text).compare("life")["options"][0]["find"]["met"]
    assert span == {"from": "0", "to": "1", "includes_from": False, "includes_to": True}  # the MTTF is 1 at c = 0
    assert "is met for c > 0\n" in run("compare", spec_file(text)).out
