"""The table of a system's components."""

from collections.abc import Callable

import sympy

from derive.algebra.balls.evaluation import certified, evaluate
from derive.analysis.explain.steps import Cell, Table
from derive.models.laws import Law, Probability, Rates, Renewal, Tested
from derive.models.renewal import rate_of
from derive.models.system import Component, System
from derive.phrases import Phrase, say


def components_table(name: str, system: System) -> Table:
    """Only the columns that some component fills. Like components share a row, unless that hides an order of repair."""
    columns: list[tuple[Phrase, Callable[[Component], Cell | None]]] = [
        (say("Description"), lambda part: part.about or None),
        (say("Needed"), _needed),
        (say("Failure rate"), lambda part: _rate(part, of_repair=False)),
        (say("Life"), lambda part: _general_law(part, of_repair=False)),
        (say("Hidden failure rate"), lambda part: part.law.hidden if isinstance(part.law, Tested) else None),
        (say("Proof tests"), _tests),
        (say("Repair rate"), lambda part: _rate(part, of_repair=True)),
        (say("Repair time"), lambda part: _general_law(part, of_repair=True)),
        (say("Spares"), _spares),
        (say("Coverage"), lambda part: part.rates and part.rates.coverage),
        (say("Switch-over rate"), lambda part: part.rates and part.rates.recovery),
        (say("Probability of working"), lambda part: _probability(part.law, of_working=True)),
        (say("Probability of failure"), lambda part: _probability(part.law, of_working=False)),
        (say("Model"), lambda part: part.model),
    ]
    filled = [(head, cell) for head, cell in columns if any(cell(part) is not None for part in system.components)]
    is_ordered = system.crews is not None and system.repair_order == "priority"
    alike: dict[tuple[int, tuple[Cell, ...]], list[str]] = {}
    run, before = 0, None
    for part in system.components:
        cells = tuple("—" if (found := cell(part)) is None else found for _, cell in filled)
        run, before = run + (is_ordered and cells != before), cells
        alike.setdefault((run, cells), []).append(part.name)
    rows = tuple((", ".join(names), *cells) for (_, cells), names in alike.items())
    header = (say("Component"), *(head for head, _ in filled))
    return Table(say("Components of {name}", name=name), header, rows, f"{name}:components")


def _needed(part: Component) -> Phrase | None:
    return None if part.count == 1 else say("{need} of {count}", need=part.need, count=part.count)


def _rate(part: Component, of_repair: bool) -> sympy.Expr | None:
    law = part.law
    if isinstance(law, Renewal):
        return rate_of(law.repair_time if of_repair else law.life)
    return (law.repair if of_repair else law.failure) if isinstance(law, Rates | Tested) else None


def _general_law(part: Component, of_repair: bool) -> sympy.Expr | None:
    if not isinstance(part.law, Renewal) or _rate(part, of_repair) is not None:
        return None
    return part.law.repair_time if of_repair else part.law.life


def _spares(part: Component) -> Phrase | None:
    if part.count == part.need or not isinstance(part.law, Rates | Renewal):
        return None
    if part.law.standby is None:
        return say("hot")
    return say("cold") if part.law.standby == 0 else say("warm, failing at {rate}", rate=part.law.standby)


def _tests(part: Component) -> Phrase | None:
    law = part.law
    if not isinstance(law, Tested):
        return None
    text = say("every {period}", period=law.test)
    if law.offset != 0:
        text = say("{tests}, first at {time}", tests=text, time=law.offset)
    if law.staggered:
        text = say("{tests}, evenly staggered", tests=text)
    if law.partial_test is None:
        return text
    partial = {"period": law.partial_test, "share": law.partial_share}
    return say("{tests}; partial every {period}, finding the share {share}", tests=text, **partial)


def _probability(law: Law, of_working: bool) -> Cell | None:
    if not isinstance(law, Probability) or law.of_working != of_working:
        return None
    return certified(lambda: evaluate(law.value, {})) if law.value.is_Rational else law.value
