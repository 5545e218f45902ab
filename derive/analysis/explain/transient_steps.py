"""The derivation of a measure in time: the Kolmogorov equations, their transform, its roots and the inversion."""

from collections.abc import Sequence

import sympy

from derive.algebra.symbolic import laplace
from derive.algebra.symbolic.formula import Formula
from derive.algebra.symbolic.laplace import Term
from derive.analysis.chains.transient import Inversion, Transient
from derive.analysis.explain.chain_steps import MOST_EQUATIONS, generator_symbol, readable
from derive.analysis.explain.measure_steps import measure_step
from derive.analysis.explain.steps import Equation, Step
from derive.expressions.atoms import Measure, Quantity, t
from derive.phrases import Phrase, joined, say

_MOST_STATES_SOLVED_ONE_BY_ONE = 4
_MOST_FRACTIONS = 8


def steps(inversion: Inversion) -> list[Step]:
    """Equation by equation, if the chain is small."""
    measure, transient, terms, formula = inversion.measure, inversion.transient, inversion.terms, inversion.formula
    name = measure.measure
    basic = measure if name == "probability" else Measure(measure.model, _basic(transient))
    listed = 0 < len(transient.states) <= MOST_EQUATIONS
    found = equation_steps(transient)
    if terms:
        found += _inversion(basic, transient, terms, listed)
    counted = transient.model.counted(measure).intersection(transient.states)
    definition = sympy.Add(*map(_probability, counted)) if listed else None
    inverted = transient.inverter.formula(laplace.total(terms))
    found.append(measure_step(_INVERTED[basic.measure], basic, inverted, definition))
    unnamed = [pair for pair in formula.where if pair not in inverted.where]
    return found if basic == measure else [*found, derived_step(measure, Formula(formula.expression, unnamed))]


def equation_steps(transient: Transient) -> list[Step]:
    """The Kolmogorov equations and their transforms, which the measures in time of one chain share."""
    key = f"{transient.model.name}:{'until failure' if transient.stopped else 'in time'}"
    return (_equations if 0 < len(transient.states) <= MOST_EQUATIONS else _method_only)(transient, key)


_INVERTED = {
    "reliability": say("Inverting term by term gives the reliability:"),
    "point_availability": say("Inverting term by term gives the point availability:"),
    "probability": say("Inverting term by term gives the probability that was asked for:"),
}


def derived_step(measure: Measure, formula: Formula) -> Step:
    """The unreliability, the hazard rate or the interval availability, from the measure that it is defined by."""
    reliability = Measure(measure.model, "reliability")
    if measure.measure == "unreliability":
        return measure_step(say("The unreliability is its complement:"), measure, formula, 1 - reliability)
    if measure.measure == "hazard":
        text = say("The hazard rate is the density of the time to failure over the reliability:")
        return measure_step(text, measure, formula, -sympy.Derivative(reliability, t) / reliability)
    u = Quantity("u")
    mean = sympy.Integral(Measure(measure.model, "point_availability", None, u), (u, 0, t)) / t
    return measure_step(say("The interval availability is its mean up to the time {t}:", t=t), measure, formula, mean)


def _basic(transient: Transient) -> str:
    return "reliability" if transient.stopped else "point_availability"


def _probability(state: int) -> sympy.Expr:
    return sympy.Function(f"P_{state}")(t)


def _image(state: int, s: sympy.Symbol) -> sympy.Expr:
    return sympy.Function(f"P_{state}*")(s)


def _introduction(transient: Transient) -> list[Phrase]:
    sentences = [
        say(
            "Let {probability} be the probability of state {i} at the time {t}.",
            probability=sympy.Function("P_i")(t),
            i=Quantity("i"),
            t=t,
        )
    ]
    stopped = say("Only the first failure counts, so the down states are made absorbing and the up states suffice.")
    return [stopped, *sentences] if transient.stopped else sentences


def _method_only(transient: Transient, key: str) -> list[Step]:
    size = len(transient.states) if transient.stopped else len(transient.chain.states)
    if not size:
        return []
    generator = sympy.MatrixSymbol("Q_U", size, size) if transient.stopped else generator_symbol(transient.chain)
    image, start = sympy.MatrixSymbol("x", 1, size), sympy.MatrixSymbol("p_0", 1, size)
    text = say(
        "Their Laplace transforms form a row {image}. With the initial probabilities {start} and the generator "
        "{generator} of these states, the Kolmogorov equations become the linear system below, which is solved "
        "exactly, by eliminating one state after another:",
        image=image,
        start=start,
        generator=generator,
    )
    equation = Equation(image * (transient.s * sympy.Identity(size) - generator), start, label=f"{key}:transformed")
    return [Step("equations", joined([*_introduction(transient), text]), (equation,), key=f"{key}:transformed")]


def _equations(transient: Transient, key: str) -> list[Step]:
    rates, initial, states, s = transient.chain.rates, transient.chain.initial, transient.states, transient.s
    kolmogorov, transformed = [], []
    for i in states:
        leaving = sympy.Add(*rates[i].values())
        entering = [(j, rates[j][i]) for j in states if i in rates[j]]
        change = sympy.Add(sympy.Mul(-1, leaving, _probability(i)), *(rate * _probability(j) for j, rate in entering))
        kolmogorov.append(Equation(sympy.Derivative(_probability(i), t), change, label=f"{key}:kolmogorov:{i}"))
        inflow = sympy.Add(initial.get(i, 0), *(rate * _image(j, s) for j, rate in entering))
        transformed.append(Equation((s + leaving) * _image(i, s), inflow, label=f"{key}:transformed:{i}"))
    laplace_text = say(
        "The Laplace transform turns a derivative into {rule}. With the initial probabilities this gives",
        rule=s * sympy.Function("P_i*")(s) - sympy.Function("P_i")(0),
    )
    introduction = joined([*_introduction(transient), say("The Kolmogorov equations are")])
    found = [
        Step("equations", introduction, tuple(kolmogorov), key=f"{key}:kolmogorov"),
        Step("equations", laplace_text, tuple(transformed), key=f"{key}:transformed"),
    ]
    if 1 < len(states) <= _MOST_STATES_SOLVED_ONE_BY_ONE:
        images = {i: transient.of_states(frozenset([i])) for i in states}
        if readable(images.values()):
            solved = tuple(Equation(_image(i, s), transient.inverter.in_powers(image)) for i, image in images.items())
            found.append(Step("solution", say("The solution is"), solved, key=f"{key}:solved"))
    return found


def _inversion(measure: Measure, transient: Transient, terms: Sequence[Term], listed: bool) -> list[Step]:
    inverter, s = transient.inverter, transient.s
    counted = transient.model.counted(measure).intersection(transient.states)
    transform = transient.of_states(counted)
    factors = list(dict.fromkeys(term.roots for term in terms))
    if not readable([transform]):
        text = say("The transform is too long to show. Each root of its denominator gives one exponent.")
        return [Step("solution", text, key=f"{measure}:transform")]
    image = sympy.Function({"reliability": "R*", "point_availability": "A*"}.get(measure.measure, "P*"))(s)
    sides = [inverter.in_powers(transform)]
    if listed:
        sides.insert(0, sympy.Add(*(_image(i, s) for i in counted)))
    equation = Equation(image, sides[0], tuple(sides[1:]), label=f"{measure}:transform")
    found = [Step("solution", say("The transform of {measure} is", measure=measure), (equation,), key=equation.label)]
    found.append(_roots(measure, factors, image))
    fractions = [term.fraction for term in terms]
    if None not in fractions and len(terms) <= _MOST_FRACTIONS and (split := sympy.Add(*fractions)) != sides[-1]:
        equation = Equation(image, split, label=f"{measure}:fractions")
        found.append(Step("solution", say("In partial fractions,"), (equation,), key=equation.label))
    return found


def _roots(measure: Measure, factors: Sequence[laplace.Roots], image: sympy.Expr) -> Step:
    exponents = [x for roots in factors if roots.frequency is None for x in roots.exponents]
    if any(roots.frequency is not None or not roots.exponents for roots in factors):
        sentences = [say("The exponents are the roots of its denominator.")]
    else:
        sentences = [say("The exponents are the roots of its denominator: {roots}.", roots=tuple(exponents))]
    if any(not roots.exponents for roots in factors):
        text = say(
            "An irreducible factor of higher degree contributes the sum of the residues of {summand} at its roots.",
            summand=image * sympy.exp(image.args[0] * t),
        )
        sentences.append(text)
    if any(roots.frequency is not None for roots in factors):
        sentences.append(say("A pair of complex roots gives a damped oscillation."))
    equations = tuple(Equation(r.polynomial, r.through_roots) for r in factors if r.polynomial != r.through_roots)
    if equations:
        sentences.append(say("Here"))
    return Step("solution", joined(sentences), equations, key=f"{measure}:roots")
