"""The benchmark models, as the text of a spec whose one model is named `system`."""

from __future__ import annotations

import json
from collections.abc import Callable
from pathlib import Path
from typing import Any


def _spec(model: dict[str, Any], failures: list[str], repairs: list[str]) -> str:
    """The values are unlike, so that a formula with two rates swapped does not pass the check."""
    parameters = {name: f"1/{97 + 10 * i}" for i, name in enumerate(failures)}
    parameters |= {name: f"{3 + i}/7" for i, name in enumerate(repairs)}
    return json.dumps({"parameters": parameters, "models": {"system": model}}, indent=1)


def _one_crew(count: int, rates: list[tuple[str, str]], joined_by: str) -> str:
    groups = {f"g{i}": {"count": count, "failure": fail, "repair": mend} for i, (fail, mend) in enumerate(rates, 1)}
    model = {"kind": "system", "components": groups, "crews": 1, "repair_order": "priority"}
    failures, repairs = (list(dict.fromkeys(r.rpartition("*")[2] for r in side)) for side in zip(*rates, strict=True))
    return _spec(model | {"down": f" {joined_by} ".join(groups)}, failures, repairs)


def kofn(size: int) -> str:
    return _one_crew(size, [("l", "m")], "and")


def distinct(size: int) -> str:
    return _one_crew(1, [(f"l{i}", f"m{i}") for i in range(1, size + 1)], "and")


def tiers2(size: int) -> str:
    return _one_crew(size, [("l", "m"), ("2*l", "3*m"), ("5*l", "2*m")], "or")


def tiers4(size: int) -> str:
    return _one_crew(size, [(f"l{i}", "m") for i in (1, 2, 3)], "or")


def tiers6(size: int) -> str:
    return _one_crew(size, [(f"l{i}", f"m{i}") for i in (1, 2, 3)], "or")


def series_parallel(size: int) -> str:
    """Unlike, independently repaired components: parallel pairs, in series."""
    numbers = range(1, size + 1)
    components = {f"c{i}": {"failure": f"l{i}", "repair": f"m{i}"} for i in numbers}
    up = " and ".join(f"(c{i} or c{i + 1})" for i in numbers[::2])
    model = {"kind": "system", "components": components, "up": up}
    return _spec(model, [f"l{i}" for i in numbers], [f"m{i}" for i in numbers])


def plant(groups: int) -> str:
    """Redundant groups in series with two crews. Five of them are a pumping plant of 720 states."""
    shapes = [(2, 1), (4, 3), (3, 2), (2, 1), (3, 2), (3, 2), (3, 2), (2, 1), (3, 2)]
    rates = [("1e-5", "0.25"), ("2e-4", "0.04"), ("8e-5", "0.1"), ("3e-5", "0.2"), ("5e-5", "0.5")]
    rates += [("6e-5", "0.08"), ("4e-5", "0.3"), ("9e-5", "0.15"), ("2e-5", "0.12")]
    components, parameters = {}, {}
    for i, ((count, need), (failure, repair)) in enumerate(zip(shapes[:groups], rates, strict=False)):
        components[f"g{i}"] = {"count": count, "need": need, "failure": f"l{i}", "repair": f"m{i}"}
        parameters |= {f"l{i}": failure, f"m{i}": repair}
    components["g1"]["standby"] = "cold"
    model = {"kind": "system", "components": components, "crews": 2, "repair_order": "priority"}
    return json.dumps({"parameters": parameters, "models": {"system": model | {"up": " and ".join(components)}}})


def walk(states: int) -> str:
    """One variable that rises by one or two and falls by one, which no product form covers."""
    moves = [("x < n", "l", "x + 1"), ("x < n - 1", "k", "x + 2"), ("x > 0", "m", "x - 1")]
    rules = [{"when": when, "rate": rate, "set": {"x": to}} for when, rate, to in moves]
    model = {"kind": "chain", "variables": {"x": [0, "n"]}, "rules": rules, "down": "x == n"}
    return json.dumps({"parameters": {"n": states - 1, "l": 0.3, "k": 0.2, "m": 0.5}, "models": {"system": model}})


def wear(states: int) -> str:
    """Two kinds of damage that only grow, each faster with the other."""
    rules = [
        {"when": "x < n", "rate": "(1 + y)*l", "set": {"x": "x + 1"}},
        {"when": "y < n", "rate": "(1 + x)*k", "set": {"y": "y + 1"}},
    ]
    model = {"kind": "chain", "variables": {"x": [0, "n"], "y": [0, "n"]}, "rules": rules, "down": "x == n or y == n"}
    return json.dumps({"parameters": {"n": round(states**0.5), "l": 0.3, "k": 0.2}, "models": {"system": model}})


def all_terminal(topology: Path, source: str) -> str:
    model = {"kind": "network", "import": str(topology), "every_link": {"works": "p"}}
    model |= {"sources": [source], "sinks": "all"}
    return json.dumps({"parameters": {"p": "0.99"}, "models": {"system": model}}, indent=1)


FAMILIES: dict[str, Callable[[int], str]] = {
    family.__name__: family for family in (kofn, distinct, tiers2, tiers4, tiers6, series_parallel)
}
