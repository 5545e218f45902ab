"""The curves in time that a default report draws."""

from collections.abc import Sequence

import sympy

from derive.errors import InputError, LimitError, UnsupportedError
from derive.expressions.atoms import Measure, t
from derive.models.scheduled import PhasedMission
from derive.phrases import Reference, say
from derive.report.context import Context
from derive.report.parts.plot import add_plot
from derive.report.parts.safety import add_saw_tooth
from derive.report.parts.subjects import Subject
from derive.report.terms import model_title
from derive.spec.layout import Item, Steps

_MOST_CURVES = 7


def add_curves(context: Context, family: Sequence[Subject], with_teeth: bool) -> None:
    """Like models share a plot. One that is judged in the long run has none, unless tests make it a saw-tooth."""
    first = family[0]
    if with_teeth and add_saw_tooth(context, first.name, {}):
        return
    timed = [measure.measure for measure in first.main if measure.kind.is_timed]
    timed += ["reliability"] if first.has("mission_reliability") else []
    if not timed or first.is_part or first.name in context.out.document.notation.timeless:
        return
    names = [subject.name for subject in family[:_MOST_CURVES]]
    curves = tuple(((model_title(context.spec, x),) if family[1:] else None, Measure(x, timed[0])) for x in names)
    label, blocks = f"plot:{context.out.count('plot')}", context.out.document.blocks
    position = len(blocks)
    try:
        add_plot(context, Item("plot", label=label, expressions=curves, vary=_whole_mission(context, first.name)))
    except (InputError, UnsupportedError, LimitError):  # without values there is nothing to plot
        return
    context.out.paragraph(say("{figure} shows how the result changes with time.", figure=Reference(label)))
    blocks.insert(position, blocks.pop())


def _whole_mission(context: Context, name: str) -> Steps | None:
    model = context.spec.models[name]
    if not isinstance(model, PhasedMission):
        return None
    end = sympy.Add(*(phase.duration for phase in model.phases)).xreplace(dict(context.values()))
    return Steps(t, (sympy.S.Zero, end)) if end.is_Rational and end > 0 else None
