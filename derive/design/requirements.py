"""A set of requirements, worked out: what is met and by what margin, and the cheapest option that meets it all."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any

import sympy

from derive.algebra.balls.evaluation import MissingValueError, Number, Value, Values, add, certified
from derive.analysis.solver import Solvers
from derive.design.facts import Facts, Quotable
from derive.design.ranking import method_of
from derive.design.sweep import Sweep, difference_at, pinned, value_at
from derive.design.thresholds import Search, is_met, search
from derive.errors import DeriveError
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
        return None if self.margin is None else is_met(self.requirement, self.margin)

    def to_json(self) -> dict[str, Any]:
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
        return self.option.name

    @property
    def met(self) -> bool | None:
        verdicts = [check.met for check in self.checks]
        return False if False in verdicts else None if None in verdicts else True

    def to_json(self) -> dict[str, Any]:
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
    def has_options(self) -> bool:
        return bool(self.candidates[0].name)

    @property
    def met(self) -> bool | None:
        """Whether any option meets every requirement."""
        verdicts = [candidate.met for candidate in self.candidates]
        return True if True in verdicts else None if None in verdicts else False

    @property
    def conclusion(self) -> Phrase:
        if self.met is None:
            assert self.requirements.find is not None
            return say("The outcome depends on {name}, which has no value.", name=self.requirements.find.parameter)
        if not self.has_options:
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
        searches = [candidate.search for candidate in self.candidates if candidate.search]
        return tuple(dict.fromkeys(method_of(found.route) for found in searches))

    def _collect(self, facts: Facts) -> None:
        for candidate in self.candidates:
            self._candidate_facts(facts, candidate.name, candidate)
        if self.best:
            facts.add("best", ", ".join(candidate.name for candidate in self.best))
            facts.add("best.cost", self.best[0].cost, self.cost_unit)
        if len(self.best) == 1:
            self._candidate_facts(facts, "best", self.best[0])

    def _candidate_facts(self, facts: Facts, prefix: str, candidate: Candidate) -> None:
        facts.add(f"{prefix}.cost", candidate.cost, self.cost_unit)
        _search_facts(facts, prefix, candidate.search)
        for check in candidate.checks:
            name = f"{prefix}.{check.requirement.name}"
            for part in ("value", "bound", "margin"):
                facts.add(f"{name}.{part}", getattr(check, part), check.unit)
            _search_facts(facts, name, check.search)

    def to_json(self) -> dict[str, Any]:
        return {
            "name": self.requirements.name,
            "met": self.met,
            "best": [candidate.name for candidate in self.best],
            "cost_unit": self.cost_unit or None,
            "options": [candidate.to_json() for candidate in self.candidates],
            "notes": [str(note) for note in (self.conclusion, *self.notes)],
        }


def _search_facts(facts: Facts, prefix: str, found: Search | None) -> None:
    if found is not None:
        facts.add(f"{prefix}.least", found.least.value if found.least else None)
        for number, point in enumerate(found.thresholds, 1):
            facts.add(f"{prefix}.threshold.{number}", point.value, found.unit)
        if len(found.thresholds) == 1:
            facts.add(f"{prefix}.threshold", found.thresholds[0].value, found.unit)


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
