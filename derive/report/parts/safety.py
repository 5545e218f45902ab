"""A safety function: the saw-tooth of its unavailability, and the SIL that it reaches."""

from collections.abc import Iterator

import sympy

from derive.algebra.balls.evaluation import Values
from derive.analysis.scheduled.processes import jumps_of
from derive.analysis.scheduled.timetable import Timetable
from derive.design.requirements import Decision
from derive.errors import LimitError, MissingValueError, UnsupportedError
from derive.expressions import guarded
from derive.expressions.atoms import Measure, t
from derive.phrases import Phrase, Reference, joined, say
from derive.report.context import Context
from derive.report.parts import sampling
from derive.report.parts.results import with_unit
from derive.report.terms import Amount, measure_name
from derive.spec.requirements import SIL_LEVELS, sil_bound

_MOST_TEETH, _POINTS = 60, 90
_JUST_BEFORE = 1 - sympy.Rational(1, 10**6)


def has_jumps(context: Context, name: str) -> bool:
    """Whether the model, or one that it holds copies of, has tests or other periodic jumps."""
    return bool(jumps_of(context.solvers.at(context.values()).context, name))


def add_integrity(context: Context, decision: Decision) -> None:
    """The level that each option reaches, where a SIL is required; and the saw-tooth of the best option."""
    sentences, plotted = [], {}
    for candidate in decision.candidates:
        for check in candidate.checks:
            measure, wanted = check.requirement.left, check.requirement.sil
            if wanted is None or check.value is None:
                continue
            value = check.value.exact if check.value.exact is not None else sympy.Rational(str(check.value.decimal))
            reached = [level for level in SIL_LEVELS if value < sil_bound(measure, level, context.spec)]
            is_low = measure.measure == "unavailability"
            sentences.append(
                _verdict(candidate.name or measure.model, Amount(check.value, check.unit), reached, is_low)
            )
            if is_low and (not decision.best or any(candidate is best for best in decision.best)):
                plotted[measure.model] = {**decision.requirements.at, **(candidate.option.at or {})}, wanted
    if not sentences:
        return
    note = say("The level concerns random hardware failures alone; IEC 61508 sets further conditions.")
    context.out.paragraph(joined([*sentences, *context.out.first_time(note)]))
    for name, (at, level) in plotted.items():
        add_saw_tooth(context, name, at, level)


def _verdict(name: str, value: Amount, reached: list[int], is_low: bool) -> Phrase:
    band = say("SIL {level}", level=max(reached)) if reached else say("no SIL")
    if is_low:
        return say(
            "At a low demand, {name} has a PFDavg of {value} and reaches {band}.", name=name, value=value, band=band
        )
    return say("At a high demand, {name} has a PFH of {value} and reaches {band}.", name=name, value=value, band=band)


def _times(timetable: Timetable) -> Iterator[sympy.Expr]:
    """Two cycles, with both sides of each jump, and more points where a repair follows one."""
    stretches = [*timetable.warm_up(), *timetable.one_cycle() * 2][:_MOST_TEETH]
    unit, now = guarded.substitute(timetable.unit, timetable.values), sympy.S.Zero
    count = max(3, _POINTS // len(stretches))
    for stretch in stretches:
        shares = [*(sympy.Rational(k, count) ** 2 for k in range(count)), _JUST_BEFORE]
        yield from ((now + share * stretch.length) * unit for share in shares)
        now += stretch.length


def add_saw_tooth(context: Context, name: str, at: Values, level: int | None = None) -> bool:
    """The point unavailability with its long-run mean, and the bound of a SIL. False if there is nothing to draw."""
    values, mean = context.values(at), Measure(name, "unavailability")
    try:
        jumps = jumps_of(context.solvers.at(values).context, name)
        if not jumps or (average := context.value(mean, at)) is None:
            return False
        times = list(_times(Timetable(jumps, values)))
        heights = sampling.sample(context, 1 - Measure(name, "point_availability"), at, t, times)
    except (MissingValueError, UnsupportedError, LimitError):
        return False
    label, (unit, size) = f"plot:{context.out.count('plot')}", context.spec.own_unit(t)
    text = say(
        "{figure} shows how the unavailability of {name} varies about its mean.", figure=Reference(label), name=name
    )
    context.out.paragraph(text)
    with context.drawing():
        from derive.report.figures.plots import Curve, Scale, curves_plot

        letter, xs = context.letter, [float(time / size) for time in times]
        curves = [
            Curve(letter(say("At each moment")), xs, [float(height or 0) for height in heights]),
            Curve(letter(say("Long-run mean")), [xs[0], xs[-1]], [float(average)] * 2),
        ]
        bound = letter(say("Upper bound of SIL {level}", level=level))
        levels = [(float(sil_bound(mean, level, context.spec)), bound)] if level else []
        axes = Scale(with_unit(context, t, unit)), Scale(measure_name("unavailability"))
        drawing = curves_plot(curves, *axes, letter, context.plot_width, levels)
    context.out.figure(say("Unavailability of {name} in time", name=name), drawing, label)
    return True
