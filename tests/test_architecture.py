"""What docs/architecture.md promises of adding a measure, and that the code is documented."""

import doctest
import importlib
import inspect
import pkgutil
from functools import cached_property
from pathlib import Path

import pytest
import sympy

import derive
import derive.verify.hints  # it reads the table once, so it must come before a test adds to that
from derive import api
from derive.measures import MEASURES, MeasureKind

ROOT = Path(__file__).parents[1]
UNIT = {"failure": "lambda", "repair": "mu"}
MOVES = [{"from": "up", "to": "down", "rate": "lambda"}]
# Each is one unit that is up for 100 and down for 10 on average, or two such units in series.
MODELS = {
    "chain": {"kind": "chain", "transitions": [*MOVES, {"from": "down", "to": "up", "rate": "mu"}], "down": "down"},
    "timed": {
        "kind": "semi-markov",
        "transitions": [*MOVES, {"from": "down", "to": "up", "after": "1/mu"}],
        "down": "down",
    },
    "group": {"kind": "system", "components": {"a": UNIT | {"count": "n"}}, "crews": 1, "up": "a"},
    "series": {"kind": "system", "components": {"a": UNIT, "b": UNIT}, "up": "a and b"},
}


@pytest.fixture
def project():
    return derive.build({"parameters": {"lambda": 0.01, "mu": 0.1, "n": 1}, "models": MODELS})


@pytest.mark.parametrize(
    ("model", "odds"), [("chain", "1/10"), ("timed", "1/10"), ("group", "1/10"), ("series", "21/100")]
)
def test_a_derived_measure_takes_one_declaration(project, monkeypatch, model, odds):
    up, down = sympy.symbols("availability unavailability")
    monkeypatch.setitem(MEASURES, "odds", MeasureKind("odds", "long run", "O", "Odds", definition=down / up))
    result = project.solve(f"{model}.odds")
    assert result.exact == sympy.Rational(odds)
    assert project.solve(result.text).exact == sympy.Rational(odds)
    assert float(project.solve(f"{model}.odds", numeric=True).value) == pytest.approx(float(result.exact))
    assert any(f"{model}.odds = {model}.unavailability/{model}.availability" in str(step) for step in result.steps)
    assert project.solve(f"{model}.odds", general="n").exact == sympy.Rational(odds)
    assert project.verify({"of": f"{model}.odds", "equals": result.text})[0].verdict == "holds"


@pytest.mark.parametrize("model", MODELS)
@pytest.mark.parametrize("how", [{}, {"numeric": True}, {"general": "n"}])
def test_a_measure_without_a_route_is_refused_by_name(project, monkeypatch, model, how):
    monkeypatch.setitem(MEASURES, "resilience", MeasureKind("resilience", "long run", "S", "Resilience"))
    with pytest.raises(derive.UnsupportedError, match="no method gives resilience"):
        project.solve(f"{model}.resilience", **how)


def test_the_examples_in_the_api_run(monkeypatch):
    monkeypatch.chdir(ROOT)
    failed, attempted = doctest.testmod(api)
    assert attempted > 10
    assert not failed


def public_members(owner, module):
    for name, member in vars(owner).items():
        inner = member.fget if isinstance(member, property) else getattr(member, "__func__", member)
        inner = inspect.unwrap(member.func if isinstance(member, cached_property) else inner)
        if (
            not name.startswith("_")
            and name == getattr(inner, "__name__", "")
            and getattr(inner, "__module__", None) == module
        ):
            if inspect.isclass(inner):
                generated = (inner.__doc__ or "").startswith(f"{inner.__name__}(")  # by dataclass or NamedTuple
                yield inner.__qualname__, bool(inner.__doc__) and not generated
                yield from public_members(inner, module)
            elif inspect.isfunction(inner):
                bases = owner.__mro__[1:] if inspect.isclass(owner) else ()
                yield inner.__qualname__, bool(inner.__doc__) or any(hasattr(base, name) for base in bases)


def test_every_public_name_has_a_docstring():
    names = [found.name for found in pkgutil.walk_packages(derive.__path__, "derive.") if "__main__" not in found.name]
    members = ((name, *member) for name in names for member in public_members(importlib.import_module(name), name))
    assert [f"{module}.{name}" for module, name, documented in members if not documented] == []
