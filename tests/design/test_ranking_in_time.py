"""Crossings of measures in time, against the matrix exponential."""

import mpmath
import pytest
from flint import arb, ctx

import derive
from derive.algebra.balls.disc_models import disc_model
from derive.algebra.balls.taylor import Taylor

SPEC = """
parameters:
  lambda: 0.001
  nu: 0.001
  mu: 0.1
  t: 1000
models:
  one: {{kind: system, components: {{u: {{failure: 1e-7, repair: mu}}}}, up: u}}
  pair: {{kind: system, components: {{u: {{count: 2, failure: lambda, repair: mu}}}}, crews: 1, up: u}}
  three: {{kind: system, components: {{u: {{count: 3, failure: lambda, repair: mu}}}}, crews: 1, up: u}}
  stages: {{kind: chain, transitions: [{{from: a, to: b, rate: lambda}}, {{from: b, to: c, rate: nu}}], down: [c]}}
  cycle:
    kind: chain
    transitions: [{{from: a, to: b, rate: 1}}, {{from: b, to: c, rate: 1}}, {{from: c, to: a, rate: 1}}]
    down: [c]
comparisons:
  it: {{options: {{a: "{}", b: "{}"}}, vary: {}}}
"""


def up_at(time, rates, states, down):
    """From state 0, by the matrix exponential."""
    generator = mpmath.zeros(states)
    for (source, target), rate in rates.items():
        generator[source, target] += mpmath.mpf(rate)
        generator[source, source] -= mpmath.mpf(rate)
    return 1 - mpmath.expm(generator * time)[0, down]


def group(count, time=1000, failure="0.001", repair="0.1", restored=False):
    rates = {(i, i + 1): (count - i) * mpmath.mpf(failure) for i in range(count)}
    rates |= {(i, i - 1): repair for i in range(1, count + restored)}
    return up_at(time, rates, count + 1, count)


def stages(time=1000, first="0.001"):
    return up_at(time, {(0, 1): first, (1, 2): "0.001"}, 3, 2)


CASES = [
    ("one.reliability", "three.reliability", "t", 1, lambda t: group(1, t, "1e-7") - group(3, t)),
    ("stages.reliability", "pair.reliability", "t", 1, lambda t: stages(t) - group(2, t)),
    (
        "one.point_availability",
        "three.point_availability",
        "t",
        1,
        lambda t: group(1, t, "1e-7", restored=True) - group(3, t, restored=True),
    ),
    (
        "cycle.point_availability",
        "2/3",
        "{t: [0, 12]}",
        3,
        lambda t: up_at(t, {(0, 1): 1, (1, 2): 1, (2, 0): 1}, 3, 2) - mpmath.mpf(2) / 3,
    ),
    ("three.reliability", "0.999", "{lambda: [1e-4, 1]}", 1, lambda x: group(3, failure=x) - mpmath.mpf("0.999")),
    ("pair.reliability", "0.9", "{mu: [0, 1]}", 1, lambda x: group(2, repair=x) - mpmath.mpf("0.9")),
    ("stages.reliability", "0.5", "{lambda: [0, 0.1]}", 1, lambda x: stages(first=x) - mpmath.mpf("0.5")),
]


@pytest.mark.parametrize(("first", "second", "vary", "count", "gap"), CASES)
def test_every_crossing_has_sixteen_digits(run, spec_file, first, second, vary, count, gap):
    result = run("compare", spec_file(SPEC.format(first, second, vary)), "it", "--json").json
    assert (len(result["crossovers"]), result["route"]) == (count, "balls")
    with mpmath.workdps(60):
        for before, after in zip(result["intervals"], result["intervals"][1:], strict=False):
            point, step = mpmath.mpf(before["to"]), mpmath.mpf("2e-16")
            assert before["order"][0] == ("a" if gap(point * (1 - step)) > 0 else "b")
            assert after["order"][0] == ("a" if gap(point * (1 + step)) > 0 else "b")


def test_one_curve_written_in_two_ways_is_a_tie(run, spec_file):
    spec = spec_file(SPEC.format("three.reliability", "1 - three.unreliability", "t"))
    assert run("compare", spec, "it", "--json").json["ties"] == [["a", "b"]]


def test_a_lasting_oscillation_is_refused(run, spec_file):
    outcome = run("compare", spec_file(SPEC.format("cycle.point_availability", "2/3", "t")), "it")
    assert (outcome.status, "infinite range" in outcome.err) == (2, True)


@pytest.mark.parametrize("count", [3, 6, 12])
def test_a_disc_model_encloses_the_function(count):
    project = derive.loads(SPEC.format(0, 0, "t"))
    formula = project.solve("three.reliability").formula
    (rate,) = (symbol for symbol in formula.free_symbols if symbol.name == "lambda")
    curve = formula.xreplace({s: v for s, v in project._spec.values.items() if s != rate})
    with ctx.workprec(200), mpmath.workdps(60):
        model = disc_model(Taylor(curve, rate), arb("0.004"), arb("0.0001"), count)
        assert 0 < model.error < 0.1 ** (count / 2)
        for u in (-1, 0.25, 1):
            true = group(3, failure=mpmath.mpf("0.004") + mpmath.mpf("0.0001") * u)
            assert abs(model.polynomial(u) - arb(str(true))) < model.error


def test_a_range_may_start_at_the_zero_rate_where_two_exponents_meet():
    text = SPEC.format("cold.reliability", "0.9", "{mu: [0, 1]}").replace(
        "models:",
        "models:\n  cold: {kind: system, up: u,\n"
        "    components: {u: {count: 2, standby: cold, failure: lambda, repair: mu}}}",
    )
    below, above = derive.loads(text).compare("it")["intervals"]
    assert (below["from"], below["order"], above["to"], above["order"]) == ("0", ["b", "a"], "1", ["a", "b"])
    with mpmath.workdps(30):
        rates = {(0, 1): "0.001", (1, 0): below["to"], (1, 2): "0.001"}
        assert abs(up_at(1000, rates, 3, 2) - mpmath.mpf("0.9")) < 1e-16
