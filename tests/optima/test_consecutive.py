"""Consecutive k-out-of-n structures against the enumeration of their states."""

import itertools
import math
import random
from fractions import Fraction

import mpmath
import pytest
import sympy

import derive
from derive.algebra.balls.evaluation import evaluate
from derive.analysis.solver import Solvers
from derive.design.requirements import decide
from derive.errors import DeriveError
from derive.spec.requirements import read_requirements

SIZES = [(1, 1), (1, 2), (2, 2), (2, 3), (3, 1), (3, 2), (3, 3), (4, 3), (6, 2), (7, 3), (13, 2)]


def is_down(failed, k, circular):
    row = failed + failed[: k - 1] if circular and k <= len(failed) else failed
    return any(all(row[i : i + k]) for i in range(len(row) - k + 1))


def up_states(n, k, circular):
    return [failed for failed in itertools.product((0, 1), repeat=n) if not is_down(failed, k, circular)]


def structure(member, circular=False, more=""):
    return derive.loads(
        "parameters: {n: 7, k: 2, p: 0.9, lambda: 1, mu: 3}\nmodels:\n"
        f"  m: {{kind: consecutive, count: n, run: k, circular: {circular}, {member}}}\n{more}"
    )


def by_formula(result, **values):
    given = {sympy.Symbol(name): sympy.S(value) for name, value in values.items()}
    number = evaluate(result.formula, given)
    return number if number == math.inf else Fraction(str(number))


def test_the_value_from_the_literature():
    assert structure("works: p").solve("m.availability").exact == sympy.Rational(945513, 10**6)


@pytest.mark.parametrize("circular", [False, True])
def test_values_and_formulas_at_small_sizes_and_the_edges(circular):
    repaired, lasting = structure("failure: lambda, repair: mu", circular), structure("failure: lambda", circular)
    p, q = Fraction(3, 4), Fraction(1, 4)
    cases = (repaired, "m.availability"), (repaired, "m.failure_frequency"), (lasting, "m.mttf")
    general = [spec.solve(measure, general=["n", "k"]) for spec, measure in cases]
    for n, k in SIZES:
        states = up_states(n, k, circular)
        chances = {failed: q ** sum(failed) * p ** (n - sum(failed)) for failed in states}
        exits = {s: sum((*s[:i], 1, *s[i + 1 :]) not in chances for i in range(n)) for s in states}
        time_left = {}
        for s in sorted(states, key=sum, reverse=True) if k <= n else ():
            later = (time_left.get((*s[:i], 1, *s[i + 1 :]), 0) for i in range(n) if not s[i])
            time_left[s] = (1 + sum(later)) / Fraction(n - sum(s))
        expected = sum(chances.values()), sum(chances[s] * exits[s] for s in states), time_left.get((0,) * n, math.inf)
        for (spec, measure), any_size, right in zip(cases, general, expected, strict=True):
            result = spec.solve(measure, {"n": n, "k": k})
            assert float(result.value) == pytest.approx(float(right), rel=1e-14)
            formulas = [result]
            if k <= n:
                formulas += [any_size, *([spec.solve(measure, {"k": 2}, general=["n"])] if k == 2 else [])]
            for formula in formulas:
                assert by_formula(formula, n=n, k=k, mu=3, **{"lambda": 1}) == right, (n, k, measure)


def test_the_sums_for_a_row_hold_where_it_is_too_short_to_fail():
    result = structure("works: p").solve("m.availability", general=["n", "k"])
    assert all(by_formula(result, n=n, k=k, p="1/3") == 1 for k in range(2, 6) for n in range(1, k))


def test_thousands_of_members_against_a_matrix_power():
    with mpmath.workdps(40):
        p = mpmath.mpf(99) / 100
        power = mpmath.matrix([[p, 1 - p, 0], [p, 0, 1 - p], [p, 0, 0]]) ** 3000
        row, ring = sum(power[0, :]), sum(power[i, i] for i in range(3))
    for circular, right in ((False, row), (True, ring)):
        result = structure("works: p", circular).solve("m.unavailability", {"n": 3000, "k": 3, "p": "0.99"})
        assert float(result.value) == pytest.approx(float(1 - right), rel=1e-13)


def test_it_is_a_part_of_other_models_and_has_them_for_members():
    more = """  pair: {kind: system, components: {a: {count: 2, failure: lambda, repair: mu}}, up: a}
  twin: {kind: system, components: {line: {count: 2, model: m}}, up: line}"""
    q = Fraction(1, 16)
    up = sum(q ** sum(failed) * (1 - q) ** (7 - sum(failed)) for failed in up_states(7, 2, False))
    assert structure("model: pair", more=more).solve("twin.unavailability").exact == sympy.S((1 - up) ** 2)


def test_the_lifetime_of_a_repaired_ring_of_three_is_that_of_two_out_of_three():
    result = structure("failure: lambda, repair: mu", circular=True).solve("m.mttf", {"n": 3})
    assert result.exact == sympy.Rational(5 + 3, 6)


@pytest.mark.parametrize("seed", range(8))
def test_unlike_parts_in_conditions(seed):
    rng = random.Random(seed)
    n, circular, sense = rng.randint(3, 7), seed % 2, "up" if seed % 4 < 2 else "down"
    k, chances = rng.randint(1, n), [Fraction(rng.randint(1, 9), 10) for _ in range(n)]
    parts = ", ".join(f"a{i}: {{{'works' if sense == 'up' else 'fails'}: {x}}}" for i, x in enumerate(chances))
    condition = f"{'circular' if circular else 'consecutive'}({k}, {', '.join(f'a{i}' for i in range(n))})"
    spec = derive.loads(f"models:\n  m:\n    kind: system\n    components: {{{parts}}}\n    {sense}: {condition}")
    states = up_states(n, k, circular)
    no_run = sum(math.prod(x if true else 1 - x for x, true in zip(chances, s, strict=True)) for s in states)
    assert spec.solve("m.availability").exact == sympy.S(1 - no_run if sense == "up" else no_run)


@pytest.mark.parametrize("values", [{"k": 0}, {"n": 0}, {"k": "1.5"}])
def test_sizes_are_whole_numbers_from_one(values):
    with pytest.raises(DeriveError, match="whole"):
        structure("works: p").solve("m.availability", values)


def test_the_least_run_and_count_that_meet_a_requirement():
    project = derive.loads(
        "parameters: {n: 3, k: 1}\n"
        "models: {line: {kind: consecutive, count: n, run: k, works: 1/2}}\n"
        "requirements:\n"
        "  run: {require: line.availability >= 7/8, find: k}\n"
        "  count: {require: line.unavailability >= 3/4, find: n}\n"
    )
    studies = read_requirements(project._spec)
    found = {name: decide(Solvers(project._spec), study).candidates[0].search for name, study in studies.items()}
    assert {name: search.least.value.decimal for name, search in found.items()} == {"run": 3, "count": 2}
