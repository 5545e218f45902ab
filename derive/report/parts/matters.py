"""What matters to a measure: the ways of failing, the parameters, and a plot along the foremost of those."""

import decimal
from contextlib import suppress
from decimal import Decimal

import sympy

from derive.algebra.balls.evaluation import Value
from derive.analysis.contributions import Contributions, contributions
from derive.analysis.influence import Influence, influences
from derive.errors import InputError, LimitError, UnsupportedError
from derive.expressions.atoms import Measure
from derive.expressions.plain import plain
from derive.models.system import System
from derive.phrases import Phrase, Reference, joined, say
from derive.report.composer import without_empty_columns
from derive.report.context import Context
from derive.report.meanings import Meanings
from derive.report.parts.importance import add_importance
from derive.report.parts.leverage import add_leverage
from derive.report.terms import Amount, model_title, part_title
from derive.spec.layout import Item

_MOST_PARAMETERS = 10
_FEWEST_WAYS = 3  # that are listed however small they are
_LEAST_SHARE = 0.001
_LEAST_ELASTICITY = 0.001
_TIE = 0.005  # relative
_MOST_NAMED = 3


def headline(context: Context, measure: sympy.Expr) -> list[Phrase]:
    """A sentence or two on what dominates the measure."""
    quantity = _telling(context, measure)
    if quantity is None:
        return []
    ways, (ranked, _) = _ways(context, measure), _ranking(context, quantity)
    sentences = [_largest_way(ways)] if ways else []
    return sentences + ([_strongest(context, quantity, ranked)] if _shown(ranked) else [])


def add_what_matters(context: Context, measure: sympy.Expr) -> None:
    """The content of a section, without its heading. A measure without a value has none."""
    quantity = _telling(context, measure)
    if quantity is None:
        return
    if ways := _ways(context, measure):
        _add_ways(context, measure, ways)
    if isinstance(measure, Measure):
        model = context.spec.models[measure.model]
        # The readers of a fault tree expect its importance measures in any case.
        if isinstance(model, System) and len(model.components) > 1 and (not ways or model.sense == "down"):
            with suppress(UnsupportedError, LimitError):  # parts that are coupled have no importance measures
                add_importance(context, Item("importance", names=(measure.model,)))
    ranked, unranked = _ranking(context, quantity)
    if shown := _shown(ranked):
        _add_ranking(context, quantity, ranked, unranked)
        add_leverage(context, quantity, next((x for x in shown if not _is_count(context, x.parameter)), shown[0]))


def add_matters(context: Context, item: Item) -> None:
    """As an item of a layout, which must not pass in silence."""
    for _, expression in item.expressions:
        before = len(context.out.document.blocks)
        add_what_matters(context, expression)
        if len(context.out.document.blocks) == before:
            message = f"{plain(expression)} has no ways of failing and no parameters to rank"
            raise InputError(message, hint="It needs a value that is finite, is not 0 and depends on a parameter.")


def _telling(context: Context, measure: sympy.Expr) -> sympy.Expr | None:
    """The measure, or its complement if it is a probability near 1, on which nothing has a visible effect."""
    try:
        value = context.once(("value", measure), lambda: context.value(measure))
    except (UnsupportedError, LimitError):
        return None
    if value is None or not value.decimal.is_finite():
        return None
    return _opposite(measure) if _is_of_success(measure) and value.decimal > 0.5 else measure


def _is_of_success(measure: sympy.Expr) -> bool:
    return (
        isinstance(measure, Measure)
        and measure.measure.endswith(("reliability", "availability"))
        and (not measure.measure.startswith("un"))
    )


def _opposite(measure: Measure) -> sympy.Expr:
    return measure.sibling(measure.kind.complement) if measure.kind.complement else 1 - measure


def _ways(context: Context, measure: sympy.Expr) -> Contributions | None:
    """None too if there is only one."""

    def find() -> Contributions | None:
        values = context.values()
        with suppress(UnsupportedError, LimitError):
            solver = context.solvers.at(values, measure)
            return contributions(solver, measure, values, lambda name: part_title(context.spec, measure.model, name))
        return None

    found = context.once(("ways", measure), find) if isinstance(measure, Measure) else None
    return found if found and found.count > 1 else None


def _ranking(context: Context, quantity: sympy.Expr) -> tuple[list[Influence], list[sympy.Symbol]]:
    def find() -> tuple[list[Influence], list[sympy.Symbol]]:
        values = context.values()
        with suppress(UnsupportedError, LimitError):
            solver = context.solvers.at(values, quantity)
            return influences(solver, quantity, values, lambda at: context.value(quantity, at, check=False))
        return [], []

    return context.once(("influences", quantity), find)


def _shown(ranked: list[Influence]) -> list[Influence]:
    return [x for x in ranked[:_MOST_PARAMETERS] if abs(x.elasticity) >= _LEAST_ELASTICITY]


def _is_count(context: Context, symbol: sympy.Symbol) -> bool:
    """A whole number without a unit, among parameters that have units. A curve along it would mean little."""
    spec = context.spec
    return bool(spec.time_unit and not spec.own_unit(symbol)[0] and context.values()[symbol].is_Integer)


def _number(number: float, digits: int = 3) -> Amount:
    return Amount(Value(Decimal(f"{number:.{digits - 1}e}")), digits=digits)


def _percent(share: float) -> Phrase:
    """A part is never rounded to the whole."""
    if share > 0.9995:
        return say("over {number}%", number=_number(99.9))
    if share < 0.00001:
        return say("under {number}%", number=_number(0.001, 1))
    return say("{number}%", number=_number(100 * share, 3 if share >= 0.0995 else 2))


def _whole(ways: Contributions) -> Phrase:
    if ways.whole == "down":
        return say("of the probability of being down")
    return say("of all failures") if ways.whole == "failures" else say("of first failures")


def _largest_way(ways: Contributions) -> Phrase:
    way, share = ways.shares[0]
    tied = [other for other, own in ways.shares if own >= share * (1 - _TIE)]
    facts = {"share": _percent(share), "whole": _whole(ways), "way": way}
    if len(tied) > 1:
        return say("No one way of failing leads: several give about {share} {whole} each, such as {way}.", **facts)
    return say("The leading way of failing ({way}) gives {share} {whole}.", **facts)


def _add_ways(context: Context, measure: Measure, ways: Contributions) -> None:
    out, label = context.out, f"ways:{context.out.count('ways')}"
    listed = [x for i, x in enumerate(ways.shares) if i < _FEWEST_WAYS or x[1] >= _LEAST_SHARE]
    if ways.count == len(ways.shares) == len(listed) + 1:
        listed = list(ways.shares)
    rows: list[list[object]] = [[way, _percent(share)] for way, share in listed]
    if others := ways.count - len(listed):
        rows.append([say("all others ({count})", count=others), _percent(1 - sum(share for _, share in listed))])
    sentences = [
        say(
            "{table} gives the share {whole} that is due to each way of failing.",
            table=Reference(label),
            whole=_whole(ways),
        )
    ]
    if ways.are_cuts:
        sentences += out.first_time(
            say("The ways are the minimal cut sets; where several have failed at once, the likeliest counts.")
        )
    if (pair := ways.shares[0][1] + ways.shares[1][1]) > 0.8 > ways.shares[0][1] and ways.count > 2:
        sentences.append(say("The first two together give {share}.", share=_percent(pair)))
    out.paragraph(joined(sentences))
    caption = say("Ways of failing")
    if len(context.spec.models) > 1:
        caption = say("Ways of failing: {about}", about=model_title(context.spec, measure.model))
    out.table(caption, [say("Way of failing"), say("Share")], rows, label)


def _meaning(context: Context, influence: Influence) -> str:
    """For the middle of a sentence: the parameter's `about`, or else what the models say of it."""
    meanings = context.once("meanings", lambda: Meanings(context.spec))
    about = meanings.given(influence.parameter)
    if not about and (drawn := meanings.drawn(influence.parameter)):
        about = context.out.words(drawn)
        about = about[:1].lower() + about[1:] if about[1:2].islower() else about
    if about and influence.varied != influence.parameter:
        return context.out.words(say("complement of the {about}", about=about))
    return about


def _strongest(context: Context, quantity: sympy.Expr, ranked: list[Influence]) -> Phrase:
    first = ranked[0]
    tied = [x for x in ranked if abs(x.elasticity) >= abs(first.elasticity) * (1 - _TIE)]
    names = [
        say("{symbol} ({about})", symbol=x.varied, about=about)
        if (about := _meaning(context, x))
        else say("{symbol}", symbol=x.varied)
        for x in tied[:_MOST_NAMED]
    ]
    listed = say("{first} and {second}", first=tuple(names[:-1]), second=names[-1]) if names[1:] else names[0]
    facts = {"quantity": quantity, "change": _number(abs(first.elasticity), 2), "names": listed}
    if len(tied) > _MOST_NAMED:
        return say(
            "Several parameters ({count}) matter most, such as {name}: "
            "1% more of one changes {quantity} by about {change}%.",
            count=len(tied),
            name=names[0],
            **facts,
        )
    if len(tied) > 1:
        return say(
            "The parameters that matter most are {names}: 1% more of one changes {quantity} by about {change}%.",
            **facts,
        )
    if first.elasticity > 0:
        return say("The parameter that matters most is {names}: 1% more raises {quantity} by about {change}%.", **facts)
    return say("The parameter that matters most is {names}: 1% more lowers {quantity} by about {change}%.", **facts)


def _add_ranking(context: Context, quantity: sympy.Expr, ranked: list[Influence], unranked: list[sympy.Symbol]) -> None:
    out, shown = context.out, _shown(ranked)
    if len(ranked) == 1 and not unranked:
        return
    label = f"elasticities:{out.count('elasticities')}"
    sentences = [
        say("{table} ranks the parameters by their effect on {quantity}.", table=Reference(label), quantity=quantity)
    ]
    sentences += out.first_time(
        say("The elasticity, found numerically, is the relative change of the result over that of the parameter.")
    )
    if any(x.varied != x.parameter for x in shown):
        sentences += out.first_time(say("A probability near 1 is varied through its complement."))
    if rest := ranked[len(shown) :]:
        largest = Decimal(f"{max(abs(rest[0].elasticity), _LEAST_ELASTICITY):.4g}")
        bound = Value(decimal.Context(prec=2, rounding=decimal.ROUND_UP).plus(largest))
        sentences.append(say("For the parameters left out it is at most {bound} in size.", bound=bound))
    if unranked:
        sentences.append(say("No elasticity was found for {names}, which may matter too.", names=tuple(unranked)))
    out.paragraph(joined(sentences))
    values, rows = context.values(), []
    for x in shown:
        about = _meaning(context, x)
        value = context.amount(x.parameter, x.varied.xreplace({x.parameter: values[x.parameter]}))
        rows.append(
            [
                x.varied,
                about[:1].upper() + about[1:],
                value,
                _number(x.elasticity, 3 if abs(x.elasticity) >= 0.1 else 2),
            ]
        )
    header = [say("Parameter"), say("Meaning"), say("Value"), say("Elasticity")]
    out.table(say("Elasticities of {quantity}", quantity=quantity), *without_empty_columns(header, rows), label)
