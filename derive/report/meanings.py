"""What a parameter or definition without `about` means, as far as its place in the models shows."""

from collections.abc import Iterator, Sequence
from dataclasses import fields
from functools import cached_property

import sympy

from derive.expressions.atoms import Measure, t
from derive.expressions.distributions import Distribution
from derive.models.chain import ListedChain, SemiMarkov
from derive.models.laws import Probability
from derive.models.model import expressions
from derive.models.rules import RuleChain
from derive.models.system import System
from derive.phrases import Phrase, say, together
from derive.report.terms import Run, in_words, measure_name, model_title, part_title
from derive.spec.spec import Spec

_MOST_NAMED = 3

# An expression in a model, the key that it stands under, and what it belongs to.
Place = tuple[sympy.Basic, str, str]


def _of_parts(key: str, about: object) -> Phrase | None:
    """A key that begins with 1/ is for the reciprocal of what stands there."""
    return {
        "failure": say("Failure rate of {about}", about=about),
        "1/failure": say("Mean time to failure of {about}", about=about),
        "repair": say("Repair rate of {about}", about=about),
        "1/repair": say("Mean repair time of {about}", about=about),
        "standby": say("Failure rate in standby of {about}", about=about),
        "coverage": say("Coverage of {about}", about=about),
        "recovery": say("Recovery rate of {about}", about=about),
        "1/recovery": say("Mean recovery time of {about}", about=about),
        "hidden": say("Rate of hidden failures of {about}", about=about),
        "test": say("Test interval of {about}", about=about),
        "offset": say("Time of the first test of {about}", about=about),
        "partial_test": say("Partial test interval of {about}", about=about),
        "partial_share": say("Coverage of a partial test of {about}", about=about),
        "works": say("Probability of working of {about}", about=about),
        "fails": say("Probability of failure of {about}", about=about),
        "count": say("Number of units of {about}", about=about),
        "need": say("Number of units needed of {about}", about=about),
        "crews": say("Number of repair crews of {about}", about=about),
        "cause": say("Common-cause factor of {about}", about=about),
        "life": say("Parameter of the time to failure of {about}", about=about),
        "repair_time": say("Parameter of the repair time of {about}", about=about),
    }.get(key)


def _listed(items: Sequence[object]) -> Phrase:
    phrases = [Phrase("{about}", (("about", item),)) for item in dict.fromkeys(items)]
    if len(phrases) > _MOST_NAMED + 1:
        return say("{about} and {count} more", about=tuple(phrases[:2]), count=len(phrases) - 2)
    *first, last = phrases
    return together([Phrase("{about}", (("about", tuple(first)),)), last]) if first else last


class Meanings:
    """Call it with a symbol. It always has an answer, which says only where the symbol stands if no more is known."""

    def __init__(self, spec: Spec) -> None:
        self.spec = spec
        self.models = spec.in_own_names(()).models

    def __call__(self, symbol: sympy.Symbol) -> object:
        return say("Time") if symbol == t else self.drawn(symbol) or self._where(symbol)

    def given(self, symbol: sympy.Symbol) -> str:
        """A parameter's `about`, unless that only names a component, of which the models say more."""
        about = self.spec.parameters[symbol.name].about
        owners = {owner.casefold() for _, _, owner in self._places.get(symbol, ())}
        return "" if owners == {about.casefold()} and self.drawn(symbol) else about

    def drawn(self, symbol: sympy.Symbol) -> object:
        """What the models say of it, or None."""
        body = self.spec.defines.get(symbol.name)
        if isinstance(body, Measure):
            return measure_name(body)
        found = self._in_systems(symbol) or self._in_laws(symbol) or self._in_moves(symbol) or self._in_rules(symbol)
        return found or self._through_definition(symbol)

    def _through_definition(self, symbol: sympy.Symbol) -> object:
        """Where `mu` is defined as 1/T and is a repair rate, T is the mean repair time."""
        for name, body in self.spec.defines_as_written.items():
            if body in (symbol, 1 / symbol) and (found := self._in_systems(sympy.Symbol(name), body != symbol)):
                return found
        return None

    @cached_property
    def _places(self) -> dict[sympy.Symbol, list[Place]]:
        found: dict[sympy.Symbol, list[Place]] = {}
        for name, model in self.models.items():
            for place in self._places_in(name, model) if isinstance(model, System) else ():
                for symbol in place[0].free_symbols if isinstance(place[0], sympy.Basic) else ():
                    found.setdefault(symbol, []).append(place)
        return found

    def _places_in(self, name: str, system: System) -> Iterator[Place]:
        yield system.crews, "crews", model_title(self.spec, name)
        for part in system.components:
            title, law = part_title(self.spec, name, part.name), part.law
            yield from ((part.count, "count", title), (part.need, "need", title))
            if isinstance(law, Probability):
                yield law.value, "works" if law.of_working else "fails", title
            else:
                yield from ((getattr(law, field.name), field.name, title) for field in fields(law))
        for cause in system.common_cause:
            for factor in (*cause.factors, cause.hidden, cause.detected):
                yield from ((factor, "cause", part_title(self.spec, name, member)) for member in cause.members)

    def _in_systems(self, symbol: sympy.Symbol, of_reciprocal: bool = False) -> object:
        owners: dict[str, list[str]] = {}
        for expression, key, owner in self._places.get(symbol, ()):
            if of_reciprocal:
                if expression == symbol:
                    owners.setdefault(f"1/{key}", []).append(owner)
            elif expression == symbol or isinstance(expression, Distribution):
                owners.setdefault(key, []).append(owner)
            elif expression == 1 / symbol:
                owners.setdefault(f"1/{key}", []).append(owner)
            elif key in ("works", "fails") and expression == _exponential(symbol, key):
                owners.setdefault("failure", []).append(owner)
        if "failure" in owners:  # a hot spare fails as any unit does
            owners.pop("standby", None)
        found = [phrase for key, names in owners.items() if (phrase := _of_parts(key, _listed(names)))]
        return Run(tuple(part for phrase in found for part in (". ", phrase))[1:]) if found else None

    def _in_laws(self, symbol: sympy.Symbol) -> Phrase | None:
        for law in (use.expression for use in self.spec.uses if isinstance(use.expression, Distribution)):
            for role, value in law.arguments():
                if value == symbol:
                    return {
                        "rate": say("Rate of the distribution {law}", law=law),
                        "time": say("Fixed delay"),
                        "shape": say("Shape of the distribution {law}", law=law),
                        "scale": say("Scale of the distribution {law}", law=law),
                        "number of stages": say("Number of stages of {law}", law=law),
                    }.get(role, say("Parameter of the distribution {law}", law=law))
        return None

    def _in_moves(self, symbol: sympy.Symbol) -> Phrase | None:
        """In the first model that has it."""
        for name, model in self.models.items():
            if isinstance(model, ListedChain | SemiMarkov) and (found := self._in_model(symbol, model)):
                title = model_title(self.spec, name)
                return found if len(self.models) == 1 else say("{meaning} ({about})", meaning=found, about=title)
        return None

    def _in_model(self, symbol: sympy.Symbol, model: ListedChain | SemiMarkov) -> Phrase | None:
        names = [say("‘{about}’", about=in_words(state.name)) for state in model.states]
        listed = [(move, names[move.source], names[move.target]) for move in model.transitions]

        def moves(key: str, wanted: sympy.Expr | None = None) -> Phrase | None:
            values = ((getattr(move, key), source, target) for move, source, target in listed)
            found = [
                say("from {start} to {end}", start=source, end=target)
                for value, source, target in values
                if value is not None and (value.has(symbol) if wanted is None else value == wanted)
            ]
            return _listed(found) if found else None

        if found := moves("rate", symbol):
            rates = (move.rate for move, _, _ in listed if move.rate is not None)
            if any(rate != symbol and rate.has(symbol) for rate in rates):
                return say("Rate {moves}, which enters other rates too", moves=found)
            return say("Rate {moves}", moves=found)
        if found := moves("rate", 1 / symbol):
            return say("Mean time of the move {moves}", moves=found)
        if found := moves("after", symbol):
            return say("Fixed delay {moves}", moves=found)
        if found := moves("probability", symbol):
            return say("Probability of the move {moves}", moves=found)
        rated = [(move.rate, source, target) for move, source, target in listed if move.rate is not None]
        for rate, source, target in (x for x in rated if x[0].has(symbol)):
            whole = rate / symbol
            for other, _, instead in (x for x in rated if x[1] == source and not whole.has(symbol)):
                if sympy.expand(other - whole * (1 - symbol)) == 0:
                    return say(
                        "Probability of moving from {start} to {end} rather than to {other}",
                        start=source,
                        end=target,
                        other=instead,
                    )
        found = moves("rate")
        return say("Enters the rate {moves}", moves=found) if found else None

    def _in_rules(self, symbol: sympy.Symbol) -> Phrase | None:
        rules = (rule for model in self.models.values() if isinstance(model, RuleChain) for rule in model.rules)
        changes = [
            Run((sympy.Symbol(name), " → ", value))
            for rule in rules
            if rule.rate.has(symbol)
            for name, value in rule.updates.items()
        ]
        return say("Enters the rate of {changes}", changes=_listed(changes)) if changes else None

    def _where(self, symbol: sympy.Symbol) -> Phrase:
        written = self.spec.defines_as_written
        if names := [sympy.Symbol(name) for name, body in written.items() if body.has(symbol)]:
            if written[names[0].name] == 1 / symbol:
                return say("Reciprocal of {name}", name=names[0])
            return say("Enters the definition of {names}", names=_listed(names))
        users = [name for name, model in self.models.items() if any(x.has(symbol) for x in expressions(model))]
        if not users:
            return say("Parameter that no model uses")
        if symbol in self.spec.sizes:
            return say("Size of {about}", about=_listed([model_title(self.spec, name) for name in users]))
        return say("Parameter of {about}", about=_listed([model_title(self.spec, name) for name in users]))


def _exponential(rate: sympy.Symbol, key: str) -> sympy.Expr:
    return sympy.exp(-rate * t) if key == "works" else 1 - sympy.exp(-rate * t)
