"""The derivations of measures that are left as sums and products."""

from collections.abc import Iterable, Sequence

import sympy

from derive.algebra.balls.evaluation import Values
from derive.analysis.birth_death.any_size import ForAnySize
from derive.analysis.birth_death.ladder_formulas import LadderFormulas
from derive.analysis.birth_death.long_lines import ProductForm
from derive.analysis.explain.assumptions import assumptions
from derive.analysis.explain.measure_steps import measure_step
from derive.analysis.explain.steps import Equation, Step
from derive.expressions.atoms import Measure
from derive.phrases import Phrase, joined, say


def product_form_steps(measure: Measure, form: ProductForm) -> list[Step]:
    """The rates of a long birth-death chain, and the measure."""
    rates = say(
        "It is a birth-death chain. State {i} leads to the next at rate {birth} and to the one before at rate {death}.",
        i=form.index,
        birth=form.birth,
        death=form.death,
    )
    if measure.measure == "mttf":
        text = say("The mean time to failure is the sum of the mean times to pass from each state to the next:")
    else:
        text = say("The flows between neighbouring states balance, so each state's probability is a product:")
    return [Step("generator", rates, key=f"{measure.model}:line"), measure_step(text, measure, form)]


def any_size_steps(route: ForAnySize) -> list[Step]:
    """From the rates of the ladder, or from the binomial sums of the groups."""
    measure, formulas, definition = route.measure, route.ladder, None
    found = [assumptions(measure.model, route.model)]
    if formulas is None:
        text = say(
            "The groups are independent, and each works while enough of its units do. Summing over their number gives"
        )
    else:
        found += _ladder_steps(measure.model, formulas, measure.kind.horizon == "lifetime")
        text = Phrase(measure.kind.meaning)
        if measure.measure == "mttf":
            text = say("The mean time to failure from the initial state is")
            j = formulas.j
            definition = sympy.Sum(sympy.Function("tau")(j), (j, formulas.ladder.start, formulas.last_up))
        elif measure.measure == "ttf_variance":
            text = say("The times from each state to the next are independent, so their variances add up:")
    if formulas is None:
        argument = say("This holds for any size, since the groups are independent.")
    else:
        argument = say("This holds for any size: it follows from the recurrences of the chain, and not from examples.")
    check = joined(
        [argument, say("The formula agrees with the model solved at {sizes}.", sizes=_listed(route.instances))]
    )
    checked = Step("measure", check, key=f"{measure}:checked")
    return [*found, measure_step(text, measure, route.solution.formula, definition), checked]


def _listed(instances: Sequence[Values]) -> Phrase:
    def together(row: Iterable[sympy.Expr]) -> sympy.Expr | Phrase:
        first, *others = row
        return say("({items})", items=(first, *others)) if others else first

    points = tuple(together(sizes.values()) for sizes in instances)
    return say("{names} = {points}", names=together(instances[0]), points=points)


def _ladder_steps(name: str, formulas: LadderFormulas, lifetime: bool) -> list[Step]:
    ladder, j, i = formulas.ladder, formulas.j, formulas.i
    key = f"{name}:any size:{'lifetime' if lifetime else 'long run'}"
    b, d, w, tau = map(sympy.Function, ("b", "d", "w", "tau"))
    text = say(
        "For any size the model is a birth-death chain. State {j} leads to the next at the rate {birth} and to the "
        "one before at the rate {death}, and the first down state is {first}.",
        j=j,
        birth=b(j),
        death=d(j),
        first=ladder.first_down,
    )
    rates = [Equation(b(j), ladder.birth), Equation(d(j), ladder.death)]
    found = [Step("generator", text, tuple(rates), key=f"{key}:rates")]
    if not (lifetime or formulas.one_law):
        text = say("Out of a down state, the rate to the next is {rate} instead.", rate=ladder.birth_when_down)
        found.append(Step("generator", text, key=f"{key}:down"))
    if ladder.death != 0:
        text = say(
            "In the long run the flows between neighbouring states balance, so the probability of a state is in "
            "proportion to its weight:"
        )
        if lifetime:
            text = say("Each state is given a weight:")
        weights = Equation(w(j), sympy.Product(b(i - 1) / d(i), (i, 1, j)), (formulas.weight(j),), f"{key}:weight")
        found.append(Step("equations", text, (weights,), key=weights.label))
    if lifetime:
        text = say(
            "Let {tau} be the mean time from state {j} to the next. The first-passage equations and their solution are",
            tau=tau(j),
            j=j,
        )
        solved = 1 / b(j) if ladder.death == 0 else sympy.Sum(w(i), (i, 0, j)) / (b(j) * w(j))
        recurrence = Equation(b(j) * tau(j), 1 + d(j) * tau(j - 1))
        found.append(Step("equations", text, (recurrence, Equation(tau(j), solved)), key=f"{key}:passage"))
    return found
