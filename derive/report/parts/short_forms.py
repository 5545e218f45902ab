"""Whether an exact form is worth deriving and printing, and the short formula that a reader can remember."""

from collections.abc import Iterator
from contextlib import suppress
from dataclasses import dataclass

import sympy

from derive.algebra.symbolic.formula import Formula
from derive.analysis.chains.by_chain import ByChain
from derive.analysis.explain.steps import Equation
from derive.analysis.operators import sensitivity
from derive.analysis.route import Route
from derive.errors import InputError, LimitError, UnsupportedError
from derive.expressions.atoms import Dominant, Measure
from derive.phrases import Phrase, say
from derive.report.context import Context
from derive.report.parts.forms import forms_of
from derive.report.terms import Bold, Run

# Eliminating more states than this takes seconds and fills many pages.
_MOST_STATES_DERIVED = 30
_LONGEST_SHORT = 110  # characters
_ERRORS = (sympy.Rational(1, 100), sympy.Rational(1, 20))


@dataclass(frozen=True)
class ShortForm:
    """One equation in the spec's own names. `error` is relative, and None if the form is exact."""

    equation: Equation
    error: Phrase | None = None


def states_beyond_reach(context: Context, expression: sympy.Basic) -> int:
    """The states of the largest chain behind it, if they are too many for a formula that can be printed; else 0."""
    solver = context.solvers.at(context.values(), expression)
    routes = (solver.route(measure) for measure in solver.sized(expression).atoms(Measure))
    most = max((states for route in routes for states in _heavy_chains(route)), default=0)
    return most if most > _MOST_STATES_DERIVED else 0


def _heavy_chains(route: Route) -> Iterator[int]:
    if isinstance(route, ByChain) and route.is_heavy and not route.product_form:
        chain = route.chain.chain
        yield len(chain.up if route.measure.kind.ends_at_failure else chain.states)
    for inner in route.inner():
        yield from _heavy_chains(inner)


def exact_form(context: Context, measure: sympy.Expr, longest: int = _LONGEST_SHORT) -> ShortForm | None:
    """The exact formula, if it is short and needs no names but the spec's."""
    with suppress(UnsupportedError, LimitError):
        if states_beyond_reach(context, measure):
            return None
        answer = context.answer(measure)
        forms = [form for form in forms_of(answer) if form.size <= longest and not _own_lines(context, form)]
        if forms and (answer.value is None or answer.formula_gives_value):
            form = min(forms, key=lambda form: form.size)
            return ShortForm(Equation(measure, context.spec.abbreviated(form.expression)))
    return None


def dominant_form(context: Context, measure: Measure) -> ShortForm | None:
    """The few terms that carry the value, in one expression: to within 1% if that can be done, or else 5%."""
    values = context.values()
    with suppress(UnsupportedError, LimitError, InputError):
        solver = context.solvers.at(values, measure).focused(values)
        for allowed in _ERRORS:
            found = sensitivity.dominance(solver, Dominant(measure, allowed))
            if found.is_within and found.named.symbols and not _own_lines(context, found.named):
                result = Equation(measure, found.named.expression, label=dominant_label(measure), relation="approx")
                share = sensitivity.percent(abs(found.error))
                return ShortForm(result, say("{error} in {measure}", error=share, measure=found.function))
    return None


def memorable_form(context: Context, measure: Measure, has_value: bool) -> ShortForm | None:
    """The exact formula if it is short; but exponentials that nearly cancel tell less than their first terms do."""
    exact = exact_form(context, measure)
    formula = sympy.S(exact.equation.right) if exact else None
    if formula is not None and not formula.free_symbols:  # the table of results has it
        return None
    is_opaque = formula is None or (measure.measure == "unavailability" and formula.has(sympy.exp))
    return (dominant_form(context, measure) if has_value and is_opaque else None) or exact


def _own_lines(context: Context, form: Formula) -> bool:
    """Whether it names anything but the spec's definitions, which the notation explains."""
    return any(name.name not in context.spec.defines for name, _ in form.where)


def dominant_label(measure: Measure) -> str:
    """Of the equation that `dominant_form` gives."""
    return f"short:{measure}"


def add_short_form(context: Context, form: ShortForm, opening: Phrase | Bold | None = None) -> None:
    """The equation, after a sentence that says whether it is exact. `opening` starts that paragraph."""
    text = say("The exact result is")
    if form.error:
        text = say("At the given values a few terms carry the result, with an error of {error}:", error=form.error)
    context.out.paragraph(Run((opening, " ", text)) if opening else text)
    context.out.equations([form.equation], is_result=True)
