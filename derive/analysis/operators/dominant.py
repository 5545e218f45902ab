"""`dominant(f, error)`: the few terms that carry a value. The values choose the terms, and do not enter them."""

from __future__ import annotations

import math
from collections.abc import Callable, Iterator, Sequence
from contextlib import suppress
from dataclasses import dataclass, replace

import sympy
from flint import arb, ctx, fmpq

from derive.algebra.balls.evaluation import Number, Values, evaluate
from derive.algebra.symbolic.formula import Formula
from derive.algebra.symbolic.pruning import Option, Pruning, Sum, Term, simplest
from derive.algebra.symbolic.quantities import ONE, Node, leaf, product, total
from derive.algebra.symbolic.sheets import LONGEST_LINE, operands, operands_of
from derive.analysis.chains.chain_model import ChainModel
from derive.analysis.chains.quantities import ChainQuantities
from derive.analysis.chains.truncation import Truncation
from derive.analysis.operators import ways
from derive.analysis.operators.evaluator import Evaluator
from derive.analysis.sketch import Sketch
from derive.errors import InputError, LimitError, NoClosedFormError, UndefinedError, UnsupportedError
from derive.expressions import guarded
from derive.expressions.atoms import Dominant, Measure, t
from derive.expressions.plain import plain
from derive.phrases import Phrase, together

# In operands: what an engineer can remember.
LONGEST = 35
# States count down to these multiples of the error that is allowed; a finer level is tried only if need be.
_LEVELS = (0.3, 0.02, 0.001)
_MOST_OPTIONS = 60
_MORE_TRIED = 3  # once a form is within the error, since one more term may let others cancel
_NEAR_ONE = fmpq(4, 5)


@dataclass(frozen=True)
class Way:
    """One term, with its share of the sum and the failures that it stands for."""

    term: sympy.Expr
    share: float
    meaning: Phrase | None


@dataclass(frozen=True)
class Choice:
    """A form, and its relative error against the numerical solution."""

    formula: Formula
    terms: Sequence[Term]
    error: float
    size: int


class Dominance:
    """`named` is the form in the spec's own names. If it is not within the error, it is the best short one found."""

    def __init__(self, solver: Evaluator, node: Dominant, values: Values) -> None:
        function, self.allowed = ways.without_differences(node.args[0]), float(node.args[1])
        self.solver, self.values = solver, dict(values)
        self.opened = {name: solver.sized(solver.spec.defines[name.name]) for name in solver.named.spec.kept}
        with ctx.workprec(128):
            # An availability is within any error of 1, so the error is that of the unavailability.
            opposite = function.kind.complement if isinstance(function, Measure) else ""
            is_complement = bool(opposite) and 2 * solver.number(function, values, numeric=True) > 1
            self.function = solver.sized(function.sibling(opposite) if is_complement else function)
            true = solver.number(self.function, values, numeric=True)
            self.values |= {name: guarded.substitute(body, values) for name, body in self.opened.items()}
            # The time stays a symbol until the terms are chosen.
            time = self.function.time if isinstance(self.function, Measure) else None
            moment = {} if time is None else {t: solver.context.resolved(time)}
            self.values |= {t: guarded.substitute(moment[t], values)} if moment else {}
            choice = self._best(self.function.at(t) if moment else self.function, true)
            self.ways = [replace(way, term=_at(way.term, moment)) for way in self._ways(choice.terms)]
        self.error, self.is_within = choice.error, self._rank(choice)[0] == 0
        last = _at(choice.formula.expression, moment)
        self.named = Formula(
            1 - last if is_complement else last, [(x, _at(body, moment)) for x, body in choice.formula.where]
        )
        self.named.meanings = choice.formula.meanings

    @property
    def formula(self) -> Formula:
        """In the parameters."""
        lines = [(name, body.xreplace(self.opened)) for name, body in self.named.where]
        return Formula(self.named.expression.xreplace(self.opened), lines)

    def _best(self, function: sympy.Expr, true: Number) -> Choice:
        if isinstance(true, float) or true == 0:
            return Choice(Formula(sympy.S(true) if isinstance(true, float) else sympy.S.Zero), (), 0, 1)
        found: list[Choice] = []
        for level in _LEVELS:
            sketch = _Rough(self.solver.named, self.values, level * self.allowed)
            with suppress(UndefinedError, InputError):  # too few states were kept
                for search in self._searches(function, sketch, arb(true)):
                    found += search.choices(self.allowed)
                    if any(self._rank(choice)[0] == 0 for choice in found):
                        return min(found, key=self._rank)
            if sketch.is_whole:
                break
        if not found:
            raise NoClosedFormError("no short form was found")
        return min(found, key=self._rank)

    def _rank(self, choice: Choice) -> tuple[float, ...]:
        if choice.size > LONGEST:
            return 2, choice.size, abs(choice.error)
        if abs(choice.error) > self.allowed:
            return 1, abs(choice.error)
        return (
            0,
            operands(choice.formula.text) > LONGEST_LINE,
            bool(choice.formula.where),
            choice.size,
            abs(choice.error),
        )

    def _searches(self, function: sympy.Expr, sketch: _Rough, true: arb) -> Iterator[_Search]:
        """Over a long mission a repairable system fails at a steady rate; otherwise the transform is inverted."""
        solver = self.solver.named
        identities = {name: body for name, body in self.opened.items() if body.is_Add and len(body.args) == 2}

        def search(root: Node, finish: Finish | None = None, **more: sympy.Expr) -> _Search:
            values = self.values | {solver.context.fresh(name): value for name, value in more.items()}
            return _Search(Pruning(root, values, identities), finish, self, true)

        if (chain := ways.mission_chain(solver, function)) is None:
            yield search(ways.ways_of(solver, function, sketch))
            return
        if not chain.before_failure[1] and len(chain.chain.initial) == 1:
            mean = function.sibling("mttf")
            root = ChainQuantities(sketch.kept(chain, mean), sketch).measure(mean)
            yield search(root, lambda found: (simplest(t / found.expression), found.terms))
            yield search(root, lambda found: (1 - sympy.exp(simplest(-t / found.expression)), found.terms))
        root, inverse = ways.transformed(solver, function, chain, sketch)

        def inverted(found: Sum) -> tuple[sympy.Expr, Sequence[Term]]:
            if operands(plain(found.expression)) > LONGEST_LINE:
                raise NoClosedFormError("the inverse of so long a transform is not short")
            terms = [Term(simplest(inverse(found.factor * term.expression)), term.ways) for term in found.terms]
            return Sum(sympy.S.One, terms, 1).expression, terms

        yield search(root, inverted, s=1 / self.values[t])

    def _ways(self, terms: Sequence[Term]) -> list[Way]:
        numbers = [arb(evaluate(term.expression, self.values)) for term in terms]
        found = []
        for term, number in zip(terms, numbers, strict=True):
            meanings = [together(failures) for failures in term.ways if failures]
            meaning = together(meanings, otherwise=True) if meanings else None
            found.append(Way(term.expression, float(number / sum(numbers)), meaning))
        return sorted(found, key=lambda way: -way.share)


def _at(expression: sympy.Expr, moment: Values) -> sympy.Expr:
    """A number in place of t is not multiplied into the sums."""
    if not expression.has(t) or moment.get(t, t) == t:
        return expression
    return sympy.factor_terms(expression.xreplace(moment), clear=False)


Finish = Callable[[Sum], tuple[sympy.Expr, Sequence[Term]]]
Groups = Sequence[list[Option]]


@dataclass
class _Search:
    """Options are taken in the order of their effects until the error is small, and then dropped where it stays so.

    Where the graph is not the function itself, `finish` makes the function of each form.
    """

    pruning: Pruning
    finish: Finish | None
    owner: Dominance
    true: arb

    def choices(self, allowed: float) -> Iterator[Choice]:
        """Those within the error, and the ever better ones before them."""
        groups, within, best, too_long = self.pruning.options[:_MOST_OPTIONS], 0, math.inf, 0
        for count in range(len(groups) + 1):
            with suppress(UnsupportedError, LimitError):
                error = abs(self._error(groups[:count]))
                if error <= allowed:
                    within += 1
                    yield from self._forms(groups[:count])
                    yield from self._forms(self._thinned(groups[:count], allowed))
                elif self.finish or (error < best and too_long <= _MORE_TRIED):
                    best = min(best, error)
                    yield (choice := self._flat(groups[:count]))
                    too_long += choice.size > LONGEST
            if within > _MORE_TRIED or (self.finish and too_long > _MORE_TRIED):
                return

    def _thinned(self, groups: Groups, allowed: float) -> Groups:
        kept = list(groups)
        for group in reversed(groups):
            rest = [other for other in kept if other is not group]
            with suppress(UnsupportedError):
                kept = rest if abs(self._error(rest)) <= allowed else kept
        return kept

    def _error(self, groups: Groups) -> float:
        return self._flat(groups).error if self.finish else float(self.pruning.value(_chosen(groups)) / self.true - 1)

    def _flat(self, groups: Groups) -> Choice:
        found = self.pruning.written(_chosen(groups))
        expression, terms = self.finish(found) if self.finish else (found.expression, found.terms)
        return self._choice(Formula(expression), terms)

    def _forms(self, groups: Groups) -> Iterator[Choice]:
        """If it is too long as one expression, names for its repeated parts may make it short."""
        yield (flat := self._flat(groups))
        if operands(flat.formula.text) > LONGEST_LINE and not self.finish:
            sheet = self.owner.solver.named.context.sheet(self.pruning.graph(_chosen(groups)))
            yield self._choice(sheet, flat.terms)

    def _choice(self, formula: Formula, terms: Sequence[Term]) -> Choice:
        opened = self.owner.opened
        used = [opened[name] for name in formula.symbols & opened.keys()]
        size = operands_of(formula) + sum(operands(plain(body)) + 1 for body in used)
        return Choice(formula, terms, float(formula.value(self.owner.values) / self.true - 1), size)


def _chosen(groups: Groups) -> set[Option]:
    return {option for group in groups for option in group}


class _Rough(Sketch):
    """Chains lose the states that matter less than `level`, and expressions fall into parts that may be dropped."""

    with_ways = True

    def __init__(self, solver: Evaluator, values: Values, level: float) -> None:
        super().__init__(solver.context.defined)
        self.context, self.values, self.level = solver.context, values, level
        self.is_whole = True
        self._truncation: Truncation | None = None

    def kept(self, model: ChainModel, measure: Measure) -> ChainModel:
        model = model.at(self.values)
        self._truncation = self.context.memo(
            ("truncation", model, measure), lambda: Truncation(model, measure, self.values)
        )
        chain = self._truncation.chain(self.level)
        self.is_whole = self.is_whole and chain is model.chain
        return replace(model, chain=chain)

    def home(self, members: Sequence[int]) -> int | None:
        return self._truncation.likeliest(members) if self._truncation else None

    def node_of(self, expression: sympy.Expr) -> Node:
        """c is 1 + (c - 1), exp(-x) is 1 + (exp(-x) - 1), and 1 - exp(-x) is x + (1 - exp(-x) - x)."""
        if expression.is_number:
            return leaf(expression)
        if isinstance(decay := 1 - expression, sympy.exp) and evaluate(decay, self.values) > _NEAR_ONE:
            return total([self.leaf(-decay.exp), leaf(expression + decay.exp)])
        is_chance = (
            isinstance(expression, sympy.exp) or decay.is_Symbol or expression in self.context.spec.probabilities
        )
        if is_chance and _NEAR_ONE < evaluate(expression, self.values) <= 1:
            return total([ONE, leaf(expression - 1)])
        if expression.is_Add and not decay.is_Symbol:
            return total(map(self.leaf, expression.args))
        if expression.is_Mul:
            return product(map(self.leaf, expression.args))
        if expression.is_Pow and expression.exp.is_Integer and abs(expression.exp) <= LONGEST:
            copies = [self.leaf(expression.base)] * abs(int(expression.exp))
            return product(copies) if expression.exp > 0 else product([], copies)
        return leaf(expression)
