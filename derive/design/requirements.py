"""A set of requirements, worked out: what is met and by what margin, and the cheapest option that meets it all."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from typing import Any

import sympy

from derive.algebra.balls.evaluation import Number, Value, Values, add, certified
from derive.analysis.solver import Solvers
from derive.design.facts import Fact, Quotable
from derive.design.ranking import method_of
from derive.design.sweep import Sweep, difference_at, pinned, value_at
from derive.design.thresholds import Search, is_met, search
from derive.errors import DeriveError, MissingValueError
from derive.phrases import Phrase, say
from derive.spec.requirements import Option, Requirement, RequirementSet


@dataclass(frozen=True)
class Check:
    """One requirement for one option. `value` and `bound` are its two sides, and `margin` is by how much it is met.

    They are None only if the parameter under `find` has no value. All three are in `unit`.
    """

    requirement: Requirement
    unit: str
    value: Value | None
    bound: Value | None
    margin: Value | None
    search: Search | None

    @property
    def met(self) -> bool | None:
        """None if there is no margin to judge by."""
        return None if self.margin is None else is_met(self.requirement, self.margin)

    def to_json(self) -> dict[str, Any]:
        """The verdict with its numbers as text."""
        entry = {"name": self.requirement.name or None, "require": self.requirement.text, "met": self.met}
        numbers = {"value": _text(self.value), "bound": _text(self.bound), "margin": _text(self.margin)}
        return {**entry, **numbers, "unit": self.unit or None, "find": self.search and self.search.to_json()}


@dataclass(frozen=True)
class Candidate:
    """One option, at its `values`. `search` is for all the requirements together."""

    option: Option
    values: Values
    cost: Value | None
    checks: tuple[Check, ...]
    search: Search | None

    @property
    def name(self) -> str:
        """Empty if the set has no options."""
        return self.option.name

    @property
    def met(self) -> bool | None:
        """Whether it meets every requirement; None if that hangs on a missing value."""
        verdicts = [check.met for check in self.checks]
        return None if None in verdicts and False not in verdicts else all(verdicts)

    def to_json(self) -> dict[str, Any]:
        """One entry of a decision's `options`."""
        entry = {"name": self.name or None, "met": self.met, "cost": _text(self.cost)}
        return {**entry, "checks": [c.to_json() for c in self.checks], "find": self.search and self.search.to_json()}


@dataclass(frozen=True)
class Decision(Quotable):
    """`best` holds the cheapest options that meet everything: several in a tie, none if none does or without costs."""

    requirements: RequirementSet
    candidates: tuple[Candidate, ...]
    best: tuple[Candidate, ...]
    cost_unit: str

    @property
    def met(self) -> bool | None:
        """Whether any option meets every requirement."""
        verdicts = [candidate.met for candidate in self.candidates]
        return None if None in verdicts and True not in verdicts else any(verdicts)

    @property
    def conclusion(self) -> Phrase:
        """The outcome in one sentence."""
        if self.met is None:
            assert self.requirements.find is not None
            return say("The outcome depends on {name}, which has no value.", name=self.requirements.find.parameter)
        if not self.candidates[0].name:  # the set has no options
            return say("Every requirement is met.") if self.met else say("Not every requirement is met.")
        if not self.met:
            return say("No option meets every requirement.")
        names = tuple(c.name for c in self.best or self.candidates if c.met)
        if not self.best:
            return say("Every requirement is met by: {names}.", names=names)
        if len(names) == 1:
            return say("The cheapest option that meets every requirement is {name}.", name=names[0])
        return say("These options meet every requirement at the same least cost: {names}.", names=names)

    @property
    def notes(self) -> tuple[Phrase, ...]:
        """How the thresholds were found."""
        searches = [candidate.search for candidate in self.candidates if candidate.search]
        return tuple(dict.fromkeys(method_of(found.route) for found in searches))

    def _facts(self) -> Iterator[Fact]:
        for candidate in self.candidates:
            yield from self._candidate_facts(candidate.name, candidate)
        if self.best:
            yield "best", ", ".join(candidate.name for candidate in self.best), ""
            yield "best.cost", self.best[0].cost, self.cost_unit
        if len(self.best) == 1:
            yield from self._candidate_facts("best", self.best[0])

    def _candidate_facts(self, prefix: str, candidate: Candidate) -> Iterator[Fact]:
        yield f"{prefix}.cost", candidate.cost, self.cost_unit
        yield from _search_facts(prefix, candidate.search)
        for check in candidate.checks:
            name = f"{prefix}.{check.requirement.name}"
            for part in ("value", "bound", "margin"):
                yield f"{name}.{part}", getattr(check, part), check.unit
            yield from _search_facts(name, check.search)

    def to_json(self) -> dict[str, Any]:
        """As `derive compare --json` prints it."""
        return {
            "name": self.requirements.name,
            "met": self.met,
            "best": [candidate.name for candidate in self.best],
            "cost_unit": self.cost_unit or None,
            "options": [candidate.to_json() for candidate in self.candidates],
            "notes": [str(note) for note in (self.conclusion, *self.notes)],
        }


def _search_facts(prefix: str, found: Search | None) -> Iterator[Fact]:
    if found is not None:
        yield f"{prefix}.least", found.least.value if found.least else None, ""
        for number, point in enumerate(found.thresholds, 1):
            yield f"{prefix}.threshold.{number}", point.value, found.unit
        if len(found.thresholds) == 1:
            yield f"{prefix}.threshold", found.thresholds[0].value, found.unit


def _text(value: Value | None) -> str | None:
    return None if value is None else value.text()


def decide(solvers: Solvers, requirements: RequirementSet, changes: Values | None = None) -> Decision:
    """`changes`, as from `--set`, go before the set's own `at`, but not before an option's, which defines it."""
    try:
        given = {**requirements.at, **(changes or {})}
        candidates = tuple(_candidate(solvers, requirements, option, given) for option in requirements.options)
        best = _cheapest(solvers, [c for c in candidates if c.met and c.cost is not None])
    except DeriveError as error:
        raise error.at(requirements.location) from None
    costs = (option.cost for option in requirements.options if option.cost is not None)
    return Decision(requirements, candidates, best, next(filter(None, map(solvers.spec.unit_of, costs)), ""))


def _candidate(solvers: Solvers, requirements: RequirementSet, option: Option, given: Values) -> Candidate:
    spec, find = solvers.spec, requirements.find
    given = {**given, **(option.at or {})}
    values = spec.with_values(given)
    searches: Sequence[Search | None] = [None] * len(option.requirements)
    together = None
    if find is not None:
        sweep = Sweep(solvers, find.parameter, find.low, find.high, values, given)
        searches, together = search(sweep, option.requirements)
    checks = []
    for requirement, found in zip(option.requirements, searches, strict=True):
        sides = requirement.left, requirement.right
        unit = spec.unit_of(sides[0]) or spec.unit_of(sides[1])
        # The measured side is the value, whichever way round the condition is written.
        measured, bound = sides[::-1] if sides[0].is_number and not sides[1].is_number else sides
        try:
            numbers = value_at(solvers, measured, values), value_at(solvers, bound, values)
            checks.append(Check(requirement, unit, *numbers, difference_at(solvers, *requirement.sides, values), found))
        except MissingValueError:
            if find is None or option.cost is not None:  # else the search has shown that nothing else is missing
                raise
            checks.append(Check(requirement, unit, None, None, None, found))
    cost = None if option.cost is None else value_at(solvers, option.cost, values)
    return Candidate(option, values, cost, tuple(checks), together)


def _cheapest(solvers: Solvers, candidates: Sequence[Candidate]) -> tuple[Candidate, ...]:
    def cost(candidate: Candidate) -> Number:
        expression = candidate.option.cost
        return pinned(solvers, expression, candidate.values).number(expression, candidate.values)

    def excess(first: Candidate, second: Candidate) -> sympy.Expr:
        assert first.cost is not None and second.cost is not None
        if first.cost.exact is not None and second.cost.exact is not None:
            return first.cost.exact - second.cost.exact
        if first.cost.decimal.is_infinite() and first.cost == second.cost:
            return 0
        return certified(lambda: add(cost(first), -cost(second)), digits=2).decimal

    return tuple(c for c in candidates if all(other is c or excess(c, other) <= 0 for other in candidates))
