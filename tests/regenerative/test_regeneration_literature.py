"""The standard models with any repair law and the maintenance policies, against values calculated separately."""

import json

import pytest
import sympy

PAIR = """
parameters: {{lambda: 0.01}}
laws:
  G: {law}
models:
  m:
    kind: semi-markov
    transitions:
      - {{from: 0, to: 1, rate: lambda}}
      - {{from: 1, to: 2, rate: lambda}}
      - {{from: 1, to: 0, after: G{clock}}}
      - {{from: 2, to: 1, after: G{clock}}}
    down: 2
"""
REPLACEMENT = """
parameters: {T: 500}
laws:
  G: weibull(2.5, 1000)
models:
  m:
    kind: semi-markov
    transitions:
      - {from: working, to: failed, after: G}
      - {from: working, to: planned, after: T}
      - {from: failed, to: working, after: 0}
      - {from: planned, to: working, after: 0}
    down: failed
    rewards:
      cost:
        - {from: working, to: planned, each: 1}
        - {from: working, to: failed, each: 5}
"""
REJUVENATION = """
parameters: {a: 1/240, b: 1/2160}
models:
  m:
    kind: semi-markov
    transitions:
      - {from: robust, to: aged, rate: a}
      - {from: aged, to: failed, rate: b}
      - {from: robust, to: restart, after: 336, clock: timer}
      - {from: aged, to: restart, after: 336, clock: timer}
      - {from: failed, to: robust, rate: 2}
      - {from: restart, to: robust, rate: 6}
    down: [failed, restart]
"""


def pair(law, clock=", clock: repair"):
    return PAIR.format(law=law, clock=clock)


@pytest.fixture
def solve(run, spec_file):
    def results(spec, *arguments):
        outcome = run("solve", spec_file(spec) if isinstance(spec, str) else spec, *arguments, "--json")
        assert outcome.status == 0, outcome.err
        return json.loads(outcome.out)["results"]

    return results


def values(results):
    return pytest.approx([float(result["value"]) for result in results], rel=1e-13)


@pytest.mark.parametrize("flags", [(), ("--numeric",)])
@pytest.mark.parametrize(
    ("law", "expected"),
    [
        ("fixed(50)", [354.14940825368, 0.903725523755212]),
        ("uniform(0, 100)", [371.828182845905, 0.88329815424846]),
        ("erlang(2, 0.04)", [3400 / 9, 50 / 57]),
    ],
)
def test_cold_pair(solve, law, expected, flags):
    assert values(solve(pair(law), "m.mttf", "m.availability", *flags)) == expected


def test_cold_pair_with_any_law(solve):
    g, m, rate = sympy.symbols("g m rate")
    expected = [(2 - g) / (rate * (1 - g)), 1 / (g + rate * m), m / (1 - g) - 1 / rate]
    for result, right in zip(solve(pair(""), "m.mttf", "m.availability", "m.mdt"), expected, strict=True):
        text = result["formula"].replace("laplace(G, lambda)", "g").replace("mean(G)", "m").replace("lambda", "rate")
        assert sympy.cancel(sympy.sympify(text) - right) == 0


def test_inspection(solve, request):
    paper = request.config.rootpath / "reports" / "regenerative.yaml"
    found = solve(paper, "plant.mttf", "plant.availability", "plant.reward(busy)", "plant.reward(visits)")
    assert values(found) == [1134.91455827672, 0.994655056164486, 0.101454815728778, 0.00898545184271222]


def test_age_replacement(solve):
    assert values(solve(REPLACEMENT, "m.reward(cost)")) == [0.00346249291396359]
    assert values(solve(REPLACEMENT, "m.reward(cost)", "--set", "T=493.046957596634")) == [0.00346204273878927]


def test_rejuvenation(solve):
    assert values(solve(REJUVENATION, "m.unavailability")) == [5.77735834554063e-4]


def test_rates_that_coincide_at_the_values(solve):
    equal = float(solve(REJUVENATION.replace("rate: b", "rate: a"), "m.unavailability")[0]["value"])
    assert values(solve(REJUVENATION, "m.unavailability", "--set", "b=1/240")) == [equal]


def test_a_repair_without_a_clock_restarts_and_is_warned_of(run, spec_file):
    outcome = run("solve", spec_file(pair("fixed(50)", clock="")), "m.availability")
    assert "0.835607" in outcome.out or "0.835606" in outcome.out
    assert "'clock'" in outcome.err
    assert "warning" not in run("check", spec_file(pair("fixed(50)"))).err
    assert "warning" not in run("check", spec_file(pair("exponential(1)", clock=""))).err


@pytest.mark.parametrize(
    ("extra", "complaint"),
    [
        ("{from: 2, to: 0, after: 7}", "only one timer"),
        ("{from: 2, to: 0, after: 7, clock: repair}", "another 'after'"),
        ("{from: 2, to: 0, after: G, clock: repair}", "Give each a 'probability'"),
        ("{from: 2, to: 0, rate: 1, clock: repair}", "has no 'after'"),
        ("{from: 0, to: 2, after: 3, probability: 0.5}", "probability from 0"),
    ],
)
def test_refusals(run, spec_file, extra, complaint):
    spec = pair("fixed(50)").replace("    down:", f"      - {extra}\n    down:")
    outcome = run("solve", spec_file(spec), "m.availability")
    assert outcome.status == 2
    assert complaint in outcome.err


def test_a_life_that_outlasts_the_replacement_age_never_ends(solve):
    spec = REPLACEMENT.replace("weibull(2.5, 1000)", "uniform(600, 700)")
    found = solve(spec, "m.reward(cost)", "m.failure_probability")
    assert values(found) == [1 / 500, 0]
    assert values(solve(spec, "m.reward(cost)", "m.mttf", "--set", "T=800")) == [5 / 650, 650]


def test_copies_whose_clocks_keep_in_step_are_refused(run, spec_file):
    spec = """
    models:
      unit:
        kind: semi-markov
        transitions:
          - {from: sound, to: hidden, rate: 0.01}
          - {from: sound, to: sound, after: 50, clock: test}
          - {from: hidden, to: sound, after: 50, clock: test}
        down: hidden
      both: {kind: system, components: {x: {model: unit, count: 2}}, up: x}
    """
    outcome = run("solve", spec_file(spec), "both.availability")
    assert outcome.status == 2
    assert "keep in step" in outcome.err
