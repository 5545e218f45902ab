"""One timed task in a process of its own: `python -m benchmarks.workers TASK ARGUMENT ...` prints a line of JSON.

A task first does a tiny piece of like work, so that the imports that a library makes on first use are left out too.
"""

from __future__ import annotations

import json
import sys
import tempfile
from collections import Counter
from pathlib import Path
from time import perf_counter
from typing import Any

from benchmarks import families

_PROPERTIES = {"mttf": 'T=? [F "down"]', "unavailability": 'LRA=? ["down"]'}
_TINY_CHAIN = """
    ctmc const double a;
    module tiny x : [0..1]; [] x=0 -> a : (x'=1); [] x=1 -> 1 : (x'=0); endmodule
    label "down" = x=1;
"""


def formula(spec: str, measure: str) -> dict[str, Any]:
    """From the spec file to the text of the formula. The time includes the value, which derive always works out."""
    import derive

    assert derive.loads(families.kofn(2)).solve("system.mttf").text
    start = perf_counter()
    result = derive.load(spec).solve(f"system.{measure}")
    text = result.text
    seconds = perf_counter() - start
    return {"seconds": seconds, "characters": len(text or ""), "value": str(result.exact or result.value)}


def compact(spec: str, expression: str) -> dict[str, Any]:
    """From the spec file to the value and the text of every line."""
    import derive
    from derive.algebra.symbolic.sheets import operands

    assert derive.loads(families.plant(2)).solve(expression).compact
    start = perf_counter()
    project = derive.load(spec, limits=derive.Limits(states=200_000, terms=5_000_000, operations=10**12))
    result = project.solve(expression)
    assert result.compact is not None and result.value is not None
    lines = [result.compact.text, *(f"{name} {body}" for name, body in result.compact.where)]
    seconds = perf_counter() - start
    measure, error = expression.removeprefix("dominant(").rstrip(")"), 0.01 if "dominant" in expression else 1e-9
    agrees = bool(abs(result.value / project.solve(measure, numeric=True).value - 1) <= error)
    return {"seconds": seconds, "operands": sum(map(operands, lines)), "agrees": agrees}


def polynomial(spec: str) -> dict[str, Any]:
    """As `formula`, for a network. The polynomial is then multiplied out, to be compared whole."""
    import derive

    links = {name: {"between": list(name), "works": "p"} for name in ("ab", "bc", "ca")}
    triangle = {"kind": "network", "links": links, "sources": ["a"], "sinks": "all"}
    assert derive.build({"parameters": {"p": "0.9"}, "models": {"m": triangle}}).solve("m.availability").text
    start = perf_counter()
    result = derive.load(spec).solve("system.availability")
    assert result.text
    seconds = perf_counter() - start
    assert result.formula is not None
    (p,) = result.formula.free_symbols
    return {"seconds": seconds, "coefficients": [int(c) for c in reversed(result.formula.as_poly(p).all_coeffs())]}


def export(spec: str, target: str, with_values: str) -> dict[str, Any]:
    import derive
    from derive.export.prism import prism_text

    project = derive.load(spec)
    values = project._spec.values
    Path(target).write_text(prism_text(project._solvers.at(values), "system", values if with_values else {}))
    return {}


def _checked(program_file: str, measure: str, number_type: Any, solver: str) -> Any:
    import stormpy

    program = stormpy.parse_prism_program(program_file, prism_compatibility=True)
    properties = stormpy.parse_properties(_PROPERTIES[measure], program)
    model = stormpy.build_model[number_type](program, properties)
    environment = None
    if solver == "elimination":
        environment = stormpy.Environment()
        environment.solver().set_linear_equation_solver_type(stormpy.environments.EquationSolverType.ELIMINATION)
    result = stormpy.model_checking(model, properties[0], only_initial_states=True, environment=environment)
    return result[model.initial_states[0]]


def storm(program_file: str, measure: str, solver: str, spec: str) -> dict[str, Any]:
    """From the PRISM file to the text of the rational function; then its exact value at the spec's values."""
    import stormpy

    with tempfile.NamedTemporaryFile("w", suffix=".prism") as tiny:
        print(_TINY_CHAIN, file=tiny, flush=True)
        _checked(tiny.name, measure, stormpy.RationalFunction, solver)
    start = perf_counter()
    function = _checked(program_file, measure, stormpy.RationalFunction, solver)
    text = str(function)
    seconds = perf_counter() - start
    values = json.loads(Path(spec).read_text())["parameters"]
    point = {x: stormpy.numbers.RationalFunctionCoefficient(values[x.name]) for x in function.gather_variables()}
    return {"seconds": seconds, "characters": len(text), "value": str(function.evaluate(point))}


def storm_value(program_file: str, measure: str) -> dict[str, Any]:
    """The exact value of a program whose constants are all defined."""
    import stormpy

    # It prints its bounds after the value.
    return {"value": str(_checked(program_file, measure, stormpy.Rational, "default")).split()[0]}


def graphillion(topology: str) -> dict[str, Any]:
    """From the list of links to the counts of connected spanning subgraphs by size, with the default link order."""
    from math import comb

    import networkx
    from graphillion import GraphSet

    graph = networkx.read_gml(topology)
    links = list(graph.edges)
    start = perf_counter()
    GraphSet.set_universe(links)
    connected = GraphSet.connected_components(list(graph))
    counts = [connected.graph_size(size).len() for size in range(len(links) + 1)]
    seconds = perf_counter() - start
    coefficients: Counter[int] = Counter()
    for size, count in enumerate(counts):
        for extra in range(len(links) - size + 1):
            coefficients[size + extra] += count * comb(len(links) - size, extra) * (-1) ** extra
    return {"seconds": seconds, "coefficients": [coefficients[power] for power in range(len(links) + 1)]}


if __name__ == "__main__":
    sys.set_int_max_str_digits(0)
    tasks: list[Any] = [formula, compact, polynomial, export, storm, storm_value, graphillion]
    print(json.dumps({task.__name__: task for task in tasks}[sys.argv[1]](*sys.argv[2:])), flush=True)
