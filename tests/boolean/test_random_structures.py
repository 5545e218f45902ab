"""Random trees and networks against enumeration."""

import random
from fractions import Fraction

import pytest
import sympy
from enumeration import network_is_up, prime_implicants, probability, random_tree, read_back, states
from flint import arb, ctx, fmpq

import derive
from derive.algebra.boolean import engine, ordering, vectorised
from derive.algebra.boolean import probability as evaluation
from derive.algebra.boolean.logic import Gate
from derive.algebra.boolean.modules import decomposed
from derive.analysis.systems.cuts import minimal_sets
from derive.analysis.systems.importance import importances


def solver_of(project):
    return project._solvers.at(project._spec.values)


def check(project, is_down, fails, values):
    """Probability by both routes, the printed formula, the condition, and the minimal sets."""
    down = probability(is_down, fails)
    result = project.solve("m.unavailability")
    assert result.exact == down
    assert read_back(result, values) == down
    assert read_back(project.solve("m.reliability"), values) == 1 - down
    assert float(project.solve("m.availability", numeric=True).value) == pytest.approx(float(1 - down), rel=1e-14)
    for paths, event in ((False, is_down), (True, lambda working: not is_down(fails.keys() - working))):
        expected = prime_implicants(event, list(fails))
        found = minimal_sets(solver_of(project).context, "m", paths)
        assert (found.count, set(map(frozenset, found.sets))) == (len(expected), expected)
        assert found.monotone == all(not item.startswith("not ") for term in expected for item in term)
        condition = project.solve("m.up" if paths else "m.down").formula
        for state in states(fails)[::5]:
            assert bool(condition.xreplace({sympy.Symbol(n): sympy.S(n in state) for n in fails})) == event(state)


def tree_case(seed, negations):
    rng = random.Random(seed)
    names = list("abcdef")[: rng.randint(3, 6)]
    gates, function = random_tree(rng, names, negations, rng.randint(2, 6))
    values = {f"q{i}": Fraction(rng.randint(1, 9), 10) for i in range(rng.choice([1, 2, 6]))}
    laws = {name: rng.choice(list(values)) for name in names}
    components = {name: {"fails": law} if seed % 3 else {"works": f"1 - {law}"} for name, law in laws.items()}
    fails = {name: values[law] for name, law in laws.items()}
    if seed % 2:
        structure, is_down = {"down": "top", "gates": gates}, function
    else:
        structure, is_down = {"up": "top", "blocks": gates}, lambda failed: not function(fails.keys() - failed)
    model = {"kind": "system", "components": components, **structure}
    return (
        derive.build({"parameters": {k: str(v) for k, v in values.items()}, "models": {"m": model}}),
        is_down,
        fails,
        values,
    )


@pytest.mark.parametrize("seed", range(60))
def test_random_tree(seed):
    check(*tree_case(seed, negations=seed % 5 < 2))


@pytest.mark.parametrize("seed", range(100, 125))
def test_the_paths_for_large_diagrams_agree(seed, monkeypatch):
    monkeypatch.setattr(engine, "_MOST_NODES_TO_WALK", 0)
    monkeypatch.setattr(evaluation, "MOST_EXACT_NODES", 0)
    monkeypatch.setattr(evaluation, "_MOST_NODES_ONE_BY_ONE", 0 if seed % 4 < 2 else 100)
    orders = ordering._orders
    monkeypatch.setattr(ordering, "_orders", lambda gates: iter(list(orders(gates))[seed % 3 :]))
    project, is_down, fails, _ = tree_case(seed, negations=seed % 2)
    down = probability(is_down, fails)
    assert abs(project.solve("m.unavailability", numeric=True).value - sympy.Rational(down)) <= 1e-16 * down
    found = minimal_sets(solver_of(project).context, "m")
    assert set(map(frozenset, found.sets)) == prime_implicants(is_down, list(fails))


@pytest.mark.parametrize("method", [vectorised.probability, evaluation._in_fixed_point])
@pytest.mark.parametrize("scale", [1, 1000, 10**30])
def test_fast_arithmetic_encloses_the_exact_probability(method, scale):
    rng = random.Random(scale)
    diagram = decomposed(Gate("atleast", tuple(f"e{i}" for i in range(80)), 20)).diagram
    chances = [fmpq(rng.randint(1, 996), 997 * scale) for _ in range(80)]
    exact = diagram.fold(fmpq(0), fmpq(1), lambda i, high, low: chances[i] * high + (1 - chances[i]) * low)
    with ctx.workprec(128):
        ball = method(diagram, [evaluation.Odds(q, 1 - q) for q in chances])
    with ctx.workprec(4000):
        assert ball.contains(arb(exact))
    assert ball.rad() < 1e-26


@pytest.mark.parametrize("seed", range(200, 230))
def test_importance(seed):
    project, is_down, fails, values = tree_case(seed, negations=seed % 4 == 0)
    down = probability(is_down, fails)
    if down == 0:
        with pytest.raises(derive.DeriveError, match="never down"):
            project.solve("m.raw(a)")
        return
    primes = prime_implicants(is_down, list(fails))
    rows = {row.component: row for row in importances(solver_of(project).context, "m", project._spec.values)}
    for name in "abc":
        failed, working = (probability(is_down, fails | {name: Fraction(q)}) for q in (1, 0))

        def in_a_cut(state, name=name):
            true = {n if n in state else f"not {n}" for n in fails}
            return any(name in prime and prime <= true for prime in primes)

        expected = {
            "birnbaum": failed - working,
            "criticality": (failed - working) * fails[name] / down,
            "fussell_vesely": probability(in_a_cut, fails) / down,
            "raw": failed / down,
            "rrw": down / working if working else sympy.oo,
        }
        for measure, value in expected.items():
            result = project.solve(f"m.{measure}({name})")
            assert (result.value if value is sympy.oo else result.exact) == value
            assert read_back(result, values) == value
            if name in rows:
                assert float(getattr(rows[name], measure)) == pytest.approx(float(value), rel=1e-14)


@pytest.mark.parametrize("seed", range(120))
def test_random_network(seed):
    rng = random.Random(seed)
    places = [f"n{i}" for i in range(rng.randint(3, 5))]
    values = {f"q{i}": Fraction(rng.randint(1, 9), 10) for i in range(rng.choice([1, 2, 7]))}
    one_way = rng.choice([0, 0.3, 0.7])
    links, inputs = {}, {}
    for i in range(rng.randint(4, 8)):
        a, b = places[i : i + 2] if i < len(places) - 1 else (rng.choice(places), rng.choice(places))
        links[f"e{i}"] = {"from": a, "to": b} if rng.random() < one_way else {"between": [a, b]}
        for node in [b, a][: 1 + ("between" in links[f"e{i}"])] if a != b else []:
            inputs.setdefault(node, []).append(f"e{i}")
    failing = rng.sample([*links, *places[: rng.choice([0, 5])]], rng.randint(4, min(6, len(links))))
    laws = {name: rng.choice(list(values)) for name in failing}
    model = {
        "kind": "network",
        "links": {name: ends | ({"fails": laws[name]} if name in laws else {}) for name, ends in links.items()},
        "nodes": {name: {"fails": laws[name]} for name in places if name in laws},
        "sources": places[:1] + rng.sample(places[1:], rng.choice([0, 0, 1])),
        "sinks": rng.sample(places[1:], rng.randint(1, len(places) - 1)),
        "selection": ("any", "any", "status", "priority")[seed % 4],
        "inputs": {node: rng.sample(some, max(len(some) - rng.randint(0, 1), 1)) for node, some in inputs.items()},
    }
    project = derive.build({"parameters": {k: str(v) for k, v in values.items()}, "models": {"m": model}})
    check(project, lambda failed: not network_is_up(model, failed), {n: values[q] for n, q in laws.items()}, values)
