"""Measures as formulas in a size that has been left a symbol. Each is checked against solved instances."""

from __future__ import annotations

import itertools
from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import dataclass, replace
from typing import TYPE_CHECKING

import sympy

from derive.algebra.balls.evaluation import MissingValueError, Number, UndefinedError, Values, certified, evaluate
from derive.algebra.rational import is_zero
from derive.algebra.symbolic import series
from derive.algebra.symbolic.formula import Formula
from derive.algebra.symbolic.sums import compact, total
from derive.analysis.birth_death import ladder
from derive.analysis.birth_death.ladder import refusal
from derive.analysis.birth_death.ladder_formulas import LadderFormulas
from derive.analysis.explain.assumptions import assumptions
from derive.analysis.explain.balance_steps import definition_of
from derive.analysis.explain.measure_steps import measure_step
from derive.analysis.explain.steps import Solution, Step
from derive.analysis.operators.varied import Varied
from derive.errors import InputError, LimitError
from derive.expressions import guarded
from derive.expressions.atoms import LIFETIME_MEASURES, LONG_RUN_MEASURES, Measure, Series, t
from derive.models.model import size_symbols
from derive.models.rules import RuleChain
from derive.models.system import Component, System
from derive.phrases import Phrase, say

if TYPE_CHECKING:
    from derive.analysis.solver import Solver

_INSTANCES = 5
_LARGEST_SIZE_TRIED = 12


@dataclass(frozen=True)
class _Derivation:
    """`forms` are tried in turn. They hold for sizes at which every one of `margins` is at least 0."""

    forms: Iterable[sympy.Expr]
    steps: Callable[[Formula], list[Step]]
    margins: tuple[sympy.Expr, ...] = ()


def solve(solver: Solver, measure: Measure) -> Solution:
    model = solver.model(measure.model)
    if isinstance(model, System):
        derivation = _of_system(solver, measure, model)
    else:
        assert isinstance(model, RuleChain)
        derivation = _of_ladder(
            solver, measure, ladder.of_rules(model, solver.index("j", "r", "v"), _ends_at_failure(measure))
        )
    instances = _instances(solver, [measure.model], derivation.margins)
    formula = _checked(solver, measure, derivation.forms, instances)
    check = say("The formula agrees with the model solved at {sizes}.", sizes=_listed(instances))

    def value(values: Values) -> Number:
        instance = _instance(solver, measure, values)
        instance.model(measure.model)  # refuses sizes that the model cannot have
        try:
            if all(evaluate(x, values) > 0 for x in (*formula.symbols, *(m + 1 for m in derivation.margins))):
                return formula.value(values)
        except (UndefinedError, LimitError):
            pass
        return instance.number(measure, values, numeric=True)

    def steps() -> list[Step]:
        checked = Step("measure", check, key=f"{measure}:checked")
        return [assumptions(measure.model, model), *derivation.steps(formula), checked]

    method = say("sums and products for any size, checked against solved instances")
    return Solution(formula, method, steps, tuple(_notes(derivation.margins)), value)


def _notes(margins: Sequence[sympy.Expr]) -> list[Phrase]:
    """The conditions on the sizes that go beyond their being at least 1."""
    conditions = []
    for margin in map(sympy.expand, margins):
        if not ladder.never_negative(margin.xreplace({size: size + 1 for size in margin.free_symbols})):
            positive = sympy.Add(*(term for term in sympy.Add.make_args(margin) if not term.could_extract_minus_sign()))
            conditions.append(sympy.Ge(positive, positive - margin))
    return [say("The formula holds for {conditions}.", conditions=tuple(conditions))] if conditions else []


def approximate(solver: Solver, measure: Measure, values: Values) -> Number:
    return _instance(solver, measure, values).approximate(measure, values)


def _ends_at_failure(measure: Measure) -> bool:
    return measure.measure in LIFETIME_MEASURES


def _with_sizes(solver: Solver, sizes: Values) -> Solver:
    return solver.memo(
        ("instance", frozenset(sizes.items())), lambda: type(solver)(solver.spec, {**solver.sizes, **sizes})
    )


def _instance(solver: Solver, measure: Measure, values: Values) -> Solver:
    sizes = solver.open_sizes(measure.model)
    if missing := sizes - values.keys():
        size = min(map(str, missing))
        raise MissingValueError(f"the size '{size}' has no value", hint=f"Give it one, as with --set {size}=2.")
    return _with_sizes(solver, {size: values[size] for size in sizes})


def _of_ladder(solver: Solver, measure: Measure, chain: ladder.Ladder) -> _Derivation:
    name, formulas = measure.measure, LadderFormulas(measure.model, chain, solver)
    definition = None
    if name == "mttf":
        forms: Iterable[sympy.Expr] = formulas.mean_times()
        text, definition = say("The mean time to failure from the initial state is"), formulas.mean_time_by_steps()
    elif name == "ttf_variance":
        forms = [formulas.variance()]
        text = say("The times from each state to the next are independent, so their variances add up:")
    elif name in LONG_RUN_MEASURES and measure.time is None:
        forms = [formulas.long_run(measure)]
        periodic = name in ("mut", "mdt", "mtbf")
        text = say("Dividing by the flow into the down states gives") if periodic else definition_of(name)
    else:
        raise refusal(f"{name} is not a sum or a product in the size")
    margins = (chain.start, chain.first_down - chain.start - 1, chain.top - chain.first_down)

    def steps(formula: Formula) -> list[Step]:
        return [*formulas.steps(_ends_at_failure(measure)), measure_step(text, measure, formula, definition)]

    return _Derivation(forms, steps, margins)


def _of_system(solver: Solver, measure: Measure, system: System) -> _Derivation:
    name, parts, j = measure.measure, system.components, solver.index("j", "r", "v")
    alone = len(parts) == 1 and system.is_up(()) and not system.is_up({parts[0].name})
    if alone and parts[0].failure is not None and measure.time is None:
        return _of_ladder(solver, measure, ladder.of_group(system, parts[0], j))
    bare = replace(system, components=tuple(Component(part.name) for part in parts), crews=None)
    if size_symbols(bare) or system.common_cause:
        raise refusal("only 'count', 'need' and 'crews' can be symbols, and there can be no common causes")
    repaired = sum(part.repair is not None for part in parts)
    if not alone and ((system.crews is not None and repaired > 1) or not system.fail_while_down):
        raise refusal("several components share the crews, or stop failing together")
    basic = {"unavailability": "availability", "unreliability": "reliability"}.get(name, name)
    if basic not in ("availability", "reliability", "point_availability") or (basic == "reliability" and repaired):
        raise refusal(f"{name} of this system is not a sum or a product in the size")
    chances = {part.name: _group_works(solver, measure.model, system, part, basic) for part in parts}
    works = chances[parts[0].name] if alone else _composed(solver, measure.model, bare, chances)
    text = say(
        "The groups are independent, and each works while enough of its units do. Summing over their number gives"
    )
    return _Derivation([works if basic == name else 1 - works], lambda formula: [measure_step(text, measure, formula)])


def _composed(solver: Solver, name: str, bare: System, chances: dict[str, sympy.Expr]) -> sympy.Expr:
    """The system's structure, solved once with a symbol for the probability that each group works."""
    symbols = {part: sympy.Symbol(f"works {k}") for k, part in enumerate(chances)}
    system = replace(bare, components=tuple(Component(part, works=symbol) for part, symbol in symbols.items()))
    plain = type(solver)(replace(solver.spec, models={name: system}, uses=()), {})
    structure = plain.formula(Measure(name, "availability")).expanded
    return structure.xreplace({symbols[part]: chance for part, chance in chances.items()})


def _group_works(solver: Solver, name: str, system: System, group: Component, measure: str) -> sympy.Expr:
    j, spares = solver.index("j", "r", "v"), group.count - group.need
    rate, repair = group.failure, group.repair
    if rate is not None and measure == "availability":
        chain = ladder.of_group(system, group, j)
        return LadderFormulas(name, chain, solver).long_run(Measure(name, measure))
    if group.coverage is not None:
        raise refusal(f"the group '{group.name}' has a coverage")
    if group.model:
        unit = solver.formula(Measure(group.model, measure)).expanded
    elif rate is None:
        unit = 1 - sympy.S(group.fails) if group.works is None else group.works
    elif repair is None and group.standby == 0:  # failures come as a Poisson stream
        load = group.need * rate * t
        return sympy.exp(-load) * total(load**j / sympy.factorial(j), j, sympy.S.Zero, spares)
    elif group.standby not in (None, rate) or (repair is not None and system.crews is not None):
        raise refusal(f"the units of '{group.name}' are not independent, so {measure} is not a sum in the size")
    elif repair is None:
        unit = sympy.exp(-rate * t)
    else:
        unit = (repair + rate * sympy.exp(sympy.Mul(-1, rate + repair, t))) / (rate + repair)
    if spares == 0 or group.need == 1:
        return unit**group.count if spares == 0 else 1 - (1 - unit) ** group.count
    term = sympy.binomial(group.count, j) * unit**j * (1 - unit) ** (group.count - j)
    return sympy.Sum(term, (j, group.need, group.count))


def _instances(solver: Solver, models: Sequence[str], margins: Sequence[sympy.Expr] = ()) -> list[Values]:
    """Small valid sizes; with several symbols, a spread of them in which each takes several values."""
    symbols = sorted({size for model in models for size in solver.open_sizes(model)}, key=str)

    def valid() -> Iterator[Values]:
        for largest in range(1, _LARGEST_SIZE_TRIED + 1):
            for point in itertools.product(range(1, largest + 1), repeat=len(symbols)):
                sizes = dict(zip(symbols, map(sympy.Integer, point), strict=True))
                if largest in point and all(margin.xreplace(sizes) >= 0 for margin in map(sympy.S, margins)):
                    try:
                        for model in models:
                            _with_sizes(solver, sizes).model(model)
                    except InputError:
                        continue
                    yield sizes

    stride = 1 + 3 * (len(symbols) - 1) ** 2
    found = list(itertools.islice(valid(), 0, _INSTANCES * stride + 1 - (stride == 1), stride))
    if len(found) < 2:
        raise refusal(f"the model is not valid at enough sizes up to {_LARGEST_SIZE_TRIED} to check a formula")
    return found


def _listed(instances: Sequence[Values]) -> Phrase:
    def together(row: Iterable[sympy.Expr]) -> sympy.Expr | Phrase:
        first, *others = row
        return say("({items})", items=(first, *others)) if others else first

    points = tuple(together(sizes.values()) for sizes in instances)
    return say("{names} = {points}", names=together(instances[0]), points=points)


def _agree(solver: Solver, general: sympy.Expr, sizes: Values, solved: Formula) -> bool:
    """Identically if both are rational functions, and otherwise at a point in general position near the spec's."""
    try:
        written = Formula(guarded.substitute(general, dict(sizes)))
        if written.expression.has(sympy.nan, sympy.zoo):
            return False
        if written.expression == solved.expanded or is_zero(written.expression - solved.expanded):
            return True
        point = {
            symbol: (solver.spec.values.get(symbol) or sympy.S.Half) * (1 - sympy.Rational(sympy.prime(k), 10007))
            for k, symbol in enumerate(sorted(written.symbols | solved.symbols, key=str), 9)
        }
        ours, theirs = certified(lambda: written.value(point), 25), certified(lambda: solved.value(point), 25)
        return ours.rounded(17) == theirs.rounded(17)
    except (InputError, UndefinedError):
        return False


def _checked(solver: Solver, measure: Measure, forms: Iterable[sympy.Expr], instances: Sequence[Values]) -> Formula:
    solved = [_with_sizes(solver, sizes).formula(measure) for sizes in instances]
    for form in forms:
        if all(_agree(solver, form, sizes, formula) for sizes, formula in zip(instances, solved, strict=True)):
            return Formula(form)
    raise refusal("the sums for a birth-death chain do not fit this model at small sizes, where a rate may be zero")


def leading_term(solver: Solver, node: Series, small: Varied) -> Formula:
    if node.args[2] != 1:
        raise refusal("only the leading term of a series is derived")
    x = sympy.Dummy(str(small.name), positive=True)
    body = solver.formula(node.args[0]).expanded.xreplace({small.symbol: small.symbol_at(x)})
    power, coefficient = series.leading_for_any_size(body, x)
    term = compact(coefficient * small.quantity**power)
    models = sorted({measure.model for measure in node.atoms(Measure) if solver.open_sizes(measure.model)})
    for sizes in _instances(solver, models):
        if not _agree(solver, term, sizes, _with_sizes(solver, sizes).formula(node)):
            raise refusal("the leading term has another form at small sizes")
    return Formula(term)
