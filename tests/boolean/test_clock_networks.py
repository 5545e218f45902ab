"""Clock networks: three topologies under three selection rules, clocks as sub-models, and what the steps show."""

from fractions import Fraction

import pytest
import sympy
from enumeration import network_is_up, probability, states

import derive
from derive.analysis.explain.steps import Diagram, Table
from derive.analysis.systems.cuts import minimal_sets
from derive.expressions.atoms import Measure, ModelCondition

p = sympy.Symbol("p")
LINKS = {
    "a4": {"between": ["n1", "n2"]},
    "a5": {"between": ["n1", "n3"]},
    "a6": {"from": "C", "to": "n1"},
    "a7": {"between": ["n2", "n3"]},
    "a8": {"from": "A", "to": "n2"},
    "a9": {"from": "B", "to": "n3"},
}
INPUTS = {"n1": ["a6", "a4", "a5"], "n2": ["a8", "a4", "a7"], "n3": ["a9", "a5", "a7"]}
TOPOLOGIES = {
    "triangle": LINKS,
    "tree": {name: ends for name, ends in LINKS.items() if name != "a7"},
    "ring": LINKS
    | {"a4": {"from": "n1", "to": "n2"}, "a7": {"from": "n2", "to": "n3"}, "a5": {"from": "n3", "to": "n1"}},
}
CLOCK = {
    "kind": "chain",
    "transitions": [
        {"from": "locked", "to": "holdover", "rate": 1},
        {"from": "holdover", "to": "locked", "rate": 3},
        {"from": "holdover", "to": "failed", "rate": 1},
        {"from": "failed", "to": "locked", "rate": 2},
    ],
    "down": ["failed"],
}


def fragment(topology="triangle", selection="any", law=None, **keys):
    links = TOPOLOGIES[topology]
    inputs = {n: [a for a in some if a in links and links[a].get("to", n) == n] for n, some in INPUTS.items()}
    model = {"kind": "network", "links": links, "sources": list("ABC"), "sinks": list(INPUTS), "inputs": inputs}
    model |= {"selection": selection, "every_link": law or {"works": "p"}, **keys}
    parameters = {"p": "1/3", "lambda": 2, "mu": 1, "t": "1/2"}
    return derive.build({"parameters": parameters, "models": {"m": model, "clock": CLOCK}}), model


def tables(result):
    return {x.label.split(":")[1]: x for step in result.steps for x in step.exhibits if isinstance(x, Table)}


@pytest.mark.parametrize("selection", ["any", "status", "priority"])
@pytest.mark.parametrize("topology", TOPOLOGIES)
def test_each_topology_under_each_rule(topology, selection):
    project, model = fragment(topology, selection)
    up = [state for state in states(model["links"]) if network_is_up(model, state)]
    polynomial = sum((1 - p) ** len(state) * p ** (len(model["links"]) - len(state)) for state in up)
    assert sympy.expand(project.solve("m.availability").formula - polynomial) == 0
    assert sum(row[2] for row in tables(project.solve("m.availability"))["levels"].rows) == len(up)


def test_the_published_triangle():
    project, _ = fragment()
    assert project.solve("m.availability").text == "16*p^3 - 33*p^4 + 24*p^5 - 6*p^6"
    assert fragment(selection="priority")[0].solve("m.availability").text == "13*p^3 - 25*p^4 + 17*p^5 - 4*p^6"
    cuts = minimal_sets(project._solvers.at({}).context, "m").sets
    assert ["".join(name[1] for name in cut) for cut in cuts] == ["456", "478", "579", "689", "4589", "4679", "5678"]
    routes = tables(project.solve("m.availability"))["routes"].rows[0]
    assert routes == ("n1", "{a6}, {a4, a8}, {a5, a9}, {a4, a7, a9}, {a5, a7, a8}")
    repaired, _ = fragment(law={"failure": "lambda", "repair": "mu"})
    assert repaired.solve("m.availability").exact == Fraction(67, 243)
    assert repaired.solve("m.mttf").exact == Fraction(11981, 22992)


def test_clocks_as_markov_sub_models():
    project, model = fragment(nodes={node: {"model": "clock"} for node in INPUTS})
    fails = dict.fromkeys(LINKS, Fraction(2, 3)) | dict.fromkeys(INPUTS, Fraction(1, 11))
    assert project.solve("m.availability").exact == probability(lambda state: network_is_up(model, state), fails)


def test_the_estimate_from_independent_paths_is_too_high():
    result = fragment(sinks=["n1"])[0].solve("m.availability")
    shown = tables(result)
    (exact, estimate, excess), terms = next(t for t in shown.values() if t.label.endswith("excess")).rows[0], []
    for step in result.steps:
        terms += [row[2] for x in step.exhibits if isinstance(x, Table) and x.label.endswith("long") for row in x.rows]
    assert len(terms) == 31
    assert sympy.expand(sum(terms) - result.formula) == 0
    independent = 1 - Fraction(2, 3) * Fraction(8, 9) ** 2 * Fraction(26, 27) ** 2
    assert (exact.exact, estimate.exact, excess.exact) == (result.exact, independent, independent - result.exact)


@pytest.mark.parametrize(
    "measure", ["availability", "unavailability", "point_availability", "failure_frequency", "mdt", "raw(a4)", "down"]
)
@pytest.mark.parametrize("sinks", [["n1"], list(INPUTS)])
def test_every_equation_shown_is_true(measure, sinks):
    project, _ = fragment(law={"failure": "lambda", "repair": "mu"}, sinks=sinks)
    result = project.solve(f"m.{measure}")
    assert any(isinstance(exhibit, Diagram) for step in result.steps for exhibit in step.exhibits)
    known, checked = dict(project._spec.values), 0
    equations = [equation for step in result.steps if step.kind != "numbers" for equation in step.equations]
    for equation in equations:
        if isinstance(equation.left, ModelCondition):
            assert not sympy.satisfiable(sympy.Xor(project.solve("m.down").formula, equation.right))
            checked += 1
    for step in (step for step in result.steps if step.kind != "numbers"):
        numerical = [equation for equation in step.equations if not isinstance(equation.left, ModelCondition)]
        for equation in sorted(numerical, key=lambda equation: isinstance(equation.left, Measure)):
            sides = [equation.left, equation.right, *equation.also]
            for atom in set().union(*(side.atoms(Measure) for side in sides)):
                known[atom] = project.solve(str(atom)).value
            if isinstance(equation.left, Measure):
                first, *others = (sympy.N(side.xreplace(known), 30) for side in sides)
                assert all(abs(other - first) < 1e-15 for other in others), equation
                checked += 1
            else:
                known |= dict.fromkeys(sides[:-1], sides[-1].xreplace(known))
    assert checked >= 3
