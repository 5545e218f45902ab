"""`model.measure(...)` in an expression: the model, the measure, and what it is asked about."""

from collections.abc import Callable, Iterable, Mapping
from dataclasses import dataclass, field

import sympy
from sympy.core.symbol import Str
from sympy.logic.boolalg import Boolean

from derive.errors import InputError, suggest
from derive.expressions import atoms
from derive.expressions.names import canonical, is_name
from derive.expressions.syntax import Syntax, mistake, parse
from derive.measures import MEASURES

CONNECTIVES = {"and": sympy.And, "or": sympy.Or, "xor": sympy.Xor, "not": sympy.Not}
# On a system, the number of crews at work.
BUSY = "busy"


class Own(sympy.Symbol):  # type: ignore[misc]
    """A name that belongs to one model, and is no parameter: a state, a component, `up`, `down` or `busy`.

    As a condition it means what it does in the model's own. As a number, a component counts its working members.
    """


@dataclass(frozen=True)
class ModelNames:
    """What a measure of one model may be asked about."""

    states: tuple[str, ...] = ()
    variables: tuple[str, ...] = ()
    components: tuple[str, ...] = ()
    rewards: tuple[str, ...] = ()
    blocks: Mapping[str, str] = field(default_factory=dict)  # or gates, as they were written

    @property
    def counts(self) -> tuple[str, ...]:
        """The numbers that a state of a system gives."""
        return (*self.components, BUSY) if self.components else ()


def quoting_hint(source: str, known: Iterable[str]) -> str:
    """For a name such as pump-1, which without quotes is a difference."""
    bare = (name for name in known if not is_name(name) and not name.isdecimal() and name in canonical(source))
    return next((f'A name that is not a word goes in quotes: "{name}".' for name in bare), "")


@dataclass(frozen=True)
class MeasureReader:
    """`number` reads an argument, and `condition` one in which some further names stand for themselves."""

    source: str
    models: Mapping[str, ModelNames]
    number: Callable[[Syntax], sympy.Expr]
    condition: Callable[[Syntax, tuple[str, ...]], Boolean]

    def _mistake(self, tree: Syntax, message: str, hint: str = "") -> InputError:
        return mistake(self.source, tree.position, message, hint)

    def read(self, tree: Syntax) -> sympy.Basic:
        """The atom of a node of the kind `measure`, or a sum of such."""
        model, _, written = tree.text.rpartition(".")
        measure = written.casefold()
        if model not in self.models:
            raise self._mistake(tree, f"unknown model '{model}'", suggest(model, self.models, "models"))
        if measure not in MEASURES:
            raise self._mistake(tree, f"unknown measure '{written}'", suggest(measure, MEASURES, "measures"))
        kind, arguments = MEASURES[measure], list(tree.children)
        time = None
        subjects: list[str | sympy.Basic | None] = [None]
        if kind.subject == "transition":
            if len(arguments) < 2:
                raise self._mistake(
                    tree, f"{measure} needs two states or conditions", f"Write {model}.{measure}(a, b)."
                )
            subjects = [sympy.Tuple(*(self.states(arguments.pop(0), self.models[model]) for _ in range(2)))]
        elif what := kind.subject:
            if not arguments:
                raise self._mistake(tree, f"{measure} needs a {what}", f"Write {model}.{measure}({what}).")
            subjects = [*self._subjects(arguments.pop(0), self.models[model], what)]
        if arguments and (kind.subject or kind.is_timed):
            time = self.number(arguments.pop(0))
            if time.is_infinite:
                hint = "For the limit, ask for availability, probability(x) or failure_probability."
                if kind.is_of_rewards:
                    hint = "For the long run, or for the total up to the first failure, leave the time out."
                raise self._mistake(tree, "the time must be finite", hint)
        if arguments:
            raise self._mistake(arguments[0], f"too many arguments for {measure}")
        if kind.horizon == "logic":
            return atoms.ModelCondition(model, measure)
        return sympy.Add(*(atoms.Measure(model, measure, subject, time) for subject in subjects))

    def states(self, tree: Syntax, model: ModelNames) -> sympy.Basic:
        """Some states of a model: a name as a `Str`, or a condition."""
        found = self._selection(tree, model, {})
        return Str(found.name) if isinstance(found, Own) else found

    def _selection(self, tree: Syntax, model: ModelNames, opened: dict[str, Boolean]) -> Boolean:
        known = (*model.states, *model.counts, "up", "down")
        if tree.kind in ("name", "number", "measure") and tree.text in model.blocks:
            if tree.text not in opened:
                opened[tree.text] = sympy.false  # a cycle is reported where the blocks are read
                opened[tree.text] = self._selection(parse(model.blocks[tree.text]), model, opened)
            return opened[tree.text]
        if tree.kind in ("name", "number", "measure") and tree.text in known:
            return Own(tree.text)
        if tree.kind in CONNECTIVES:
            return CONNECTIVES[tree.kind](*(self._selection(child, model, opened) for child in tree.children))
        if tree.kind == "call" and tree.text.casefold() == "atleast" and len(tree.children) > 1:
            needed, *inputs = tree.children
            return atoms.AtLeast(self.number(needed), *(self._selection(child, model, opened) for child in inputs))
        if tree.kind == "name" and tree.text.casefold() in ("true", "false"):
            return sympy.true if tree.text.casefold() == "true" else sympy.false
        if tree.kind in ("name", "number"):
            hint = suggest(tree.text, [*known, *model.blocks], "names")
            if model.variables:
                hint = f"Give up, down or a condition on its variables, such as {model.variables[0]} == 0."
            what = "component" if model.components else "state"
            raise self._mistake(tree, f"the model has no {what} '{tree.text}'", hint)
        if model.states:
            raise self._mistake(tree, "the name of a state is needed", quoting_hint(self.source, known))
        condition = self.condition(tree, (*model.variables, *model.counts))
        if atoms.t in condition.free_symbols or condition.has(atoms.Measure, atoms.ModelCondition):
            raise self._mistake(tree, "a condition on states cannot depend on the time or on a measure")
        return condition.xreplace({sympy.Symbol(name): Own(name) for name in model.counts})

    def _subjects(self, tree: Syntax, model: ModelNames, what: str) -> list[str | Boolean]:
        """One subject; or for a condition such as `S1 or S4` each state that meets it, as their probabilities add."""
        if what != "state" or not model.states or tree.kind not in CONNECTIVES:
            return [self._subject(tree, model, what)]
        parts = [set(self._subjects(child, model, what)) for child in tree.children]
        return [state for state in model.states if CONNECTIVES[tree.kind](*(state in part for part in parts))]

    def _subject(self, tree: Syntax, model: ModelNames, what: str) -> str | Boolean:
        known = {"state": model.states, "reward": model.rewards}.get(what, model.components)
        if tree.kind in ("name", "number", "measure") and tree.text in known:
            return tree.text
        if what == "state" and model.variables and tree.kind not in ("name", "number"):
            return self.condition(tree, model.variables)
        if what == "state" and model.variables:
            if tree.text in ("up", "down"):
                return tree.text
            hint = f"Give a condition on its variables, such as {model.variables[0]} == 0."
        elif what == "state" and model.components:
            hint = "For a system, ask for availability or unavailability."
            raise self._mistake(tree, "probability(...) is a measure of a chain", hint)
        elif not tree.text:
            hint = quoting_hint(self.source, known) or suggest("", known, f"{what}s")
            raise self._mistake(tree, f"the name of a {what} is needed", hint)
        else:
            hint = suggest(tree.text, known, f"{what}s")
        raise self._mistake(tree, f"the model has no {what} '{tree.text}'", hint)
