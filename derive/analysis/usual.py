"""The measures that a reader expects of a model when none is asked for."""

from __future__ import annotations

from derive.errors import InputError, Location
from derive.expressions.atoms import Measure, t
from derive.expressions.plain import plain
from derive.models.rules import RuleChain
from derive.models.system import System
from derive.spec.spec import Spec

_REPAIRABLE = ("availability", "unavailability", "mttf", "failure_frequency", "mut", "mdt", "mtbf")


def usual_measures(spec: Spec, name: str) -> tuple[str, ...]:
    model = spec.models[name]
    if isinstance(model, RuleChain):
        return _REPAIRABLE[:3]
    if not isinstance(model, System):
        return _REPAIRABLE if any(transition.source in model.down for transition in model.transitions) else ("mttf",)
    parts = model.components
    laws = [law for part in parts for law in (part.works, part.fails) if law is not None]
    nested = [usual_measures(spec, part.model) for part in parts if part.model]
    repaired = [part.repair is not None for part in parts if part.failure is not None]
    repaired += ["availability" in measures for measures in nested if "mttf" in measures]
    timed = any(law.has(t) for law in laws)
    if not repaired and not timed:
        return ("availability", "unavailability")
    if not any(repaired):
        return ("reliability", "mttf") if all(law.has(t) for law in laws) else ("reliability", "unreliability")
    if timed:
        return ("point_availability",)
    if laws or nested or len(parts) > 4:  # MTTF with repair needs the whole chain
        return _REPAIRABLE[:2] if laws or not all(repaired) else tuple(m for m in _REPAIRABLE if m != "mttf")
    return _REPAIRABLE if all(repaired) else _REPAIRABLE[:3]


def usual_expressions(spec: Spec) -> tuple[str, ...]:
    found = tuple(plain(Measure(name, measure)) for name in spec.models for measure in usual_measures(spec, name))
    if not found and not spec.defines:
        raise InputError("the spec has no models, so name an expression to solve", Location(spec.file))
    return found or tuple(spec.defines)
