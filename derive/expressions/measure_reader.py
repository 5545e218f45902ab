"""`model.measure(...)` in an expression: the model, the measure, and what it is asked about."""

from collections.abc import Callable, Iterable, Mapping
from dataclasses import dataclass

import sympy
from sympy.logic.boolalg import Boolean

from derive.errors import InputError, suggest
from derive.expressions import atoms
from derive.expressions.names import canonical, is_name
from derive.expressions.syntax import Syntax, mistake
from derive.measures import MEASURES

CONNECTIVES = {"and": sympy.And, "or": sympy.Or, "xor": sympy.Xor, "not": sympy.Not}


@dataclass(frozen=True)
class ModelNames:
    """What a measure of one model may be asked about."""

    states: tuple[str, ...] = ()
    variables: tuple[str, ...] = ()
    components: tuple[str, ...] = ()
    rewards: tuple[str, ...] = ()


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
        subjects: list[str | Boolean | None] = [None]
        if what := kind.subject:
            if not arguments:
                raise self._mistake(tree, f"{measure} needs a {what}", f"Write {model}.{measure}({what}).")
            subjects = [*self._subjects(arguments.pop(0), self.models[model], what)]
        if arguments and (kind.subject or kind.is_timed):
            time = self.number(arguments.pop(0))
            if time.is_infinite:
                hint = "For the limit, ask for availability, probability(x) or failure_probability."
                raise self._mistake(tree, "the time must be finite", hint)
        if arguments:
            raise self._mistake(arguments[0], f"too many arguments for {measure}")
        if kind.horizon == "logic":
            return atoms.ModelCondition(model, measure)
        return sympy.Add(*(atoms.Measure(model, measure, subject, time) for subject in subjects))

    def _subjects(self, tree: Syntax, model: ModelNames, what: str) -> list[str | Boolean]:
        """One subject; or for a condition such as `S1 or S4` each state that meets it, as their probabilities add."""
        if what != "state" or not model.states or tree.kind not in CONNECTIVES:
            return [self._subject(tree, model, what)]
        parts = [set(self._subjects(child, model, what)) for child in tree.children]
        return [state for state in model.states if CONNECTIVES[tree.kind](*(state in part for part in parts))]

    def _subject(self, tree: Syntax, model: ModelNames, what: str) -> str | Boolean:
        known = model.states if what == "state" else model.components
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
