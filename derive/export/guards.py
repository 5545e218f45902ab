"""Which formula to export, and the arguments at which the function must not use it.

A premise says where a formula may fail, and at most rates of zero it does not. So at each such edge the formula is
compared with the model as it is there, at a point where the other arguments have no special values.
"""

import math
from collections.abc import Callable, Collection, Mapping, Set
from contextlib import suppress
from functools import partial
from itertools import combinations

import sympy

from derive.algebra.balls.evaluation import Values, certified
from derive.algebra.symbolic.formula import Formula
from derive.algebra.symbolic.sheets import Sheet
from derive.analysis.operators import sensitivity
from derive.analysis.solver import Solver
from derive.analysis.validity import Premise, in_order
from derive.design.sweep import is_whole
from derive.errors import DeriveError, UndefinedError, UnsupportedError
from derive.export.rounding import parts_of, steadier
from derive.export.trial import FEW_DIGITS, correct_digits
from derive.expressions.atoms import AtLeast, Deferred, RootSum

_MOST_EDGES = 300
_COST_OF_A_HEAVY_EDGE = 5


def holding(solver: Solver, node: sympy.Basic, values: Values) -> Solver:
    """The solver whose formula holds at the values: the general one if it does, since that keeps every argument."""
    if not isinstance(node, sympy.Expr):
        return solver
    with suppress(UnsupportedError):
        if holds_at_the_values(solver, node, solver.formula(node), values):
            return solver
    return sensitivity.valid_at(solver, solver.sized(node), values)


def holds_at_the_values(solver: Solver, node: sympy.Expr, formula: Formula, values: Values) -> bool:
    """Whether the formula holds there, and where the parameters that break no premise are moved."""
    broken = [premise for premise in solver.premises(node) if premise.is_broken_at(values)]
    if not broken and not node.has(Deferred):
        return True
    held, symbols = {x for premise in broken for x in premise.quantity.free_symbols}, formula.symbols
    points = (ordinary(solver, node, values, moved) for moved in (symbols - held, symbols - values.keys()))
    return all(_holds(solver, node, formula, point, {}) for point in points)


def guards_of(
    solver: Solver, node: sympy.Basic, formula: Formula, values: Values, symbols: Set[sympy.Symbol] | None = None
) -> list[sympy.Basic]:
    """Conditions on `symbols`, by default the formula's own, under which it is wrong or is not known to be right."""
    if not isinstance(node, sympy.Expr):
        return []
    symbols = symbols or formula.symbols
    others = {x: value for x, value in values.items() if x not in symbols}
    premises = {premise.substituted(others) for premise in solver.premises(node)}
    guards, edges = [], []
    for premise in in_order(x for x in premises if x.quantity.free_symbols and x.quantity.free_symbols <= symbols):
        quantity = premise.quantity
        if _only_adds(solver, quantity) and quantity.as_coeff_Add()[0] > 0:
            continue
        if premise.is_rate or _only_adds(solver, quantity):
            edges.append(quantity)
        else:
            guards.append(premise.relation.negated)
    edges += _where_roots_may_meet(solver, formula)
    point = ordinary(solver, node, values, symbols)
    most = _MOST_EDGES // _COST_OF_A_HEAVY_EDGE if isinstance(formula, Sheet) and solver.is_heavy(node) else _MOST_EDGES
    holds_at = partial(_holds_at, solver, node, formula, point)
    return guards + _at_edges(holds_at, values, list(dict.fromkeys(edges)), most)


def _where_roots_may_meet(solver: Solver, formula: Formula) -> list[sympy.Expr]:
    """A sum over repeated roots is 0/0, which rounding turns into some number. Rates of zero are the usual cause."""
    polynomials = {node.args[2] for part in parts_of(formula) for node in part.atoms(RootSum)}
    symbols = {x for polynomial in polynomials for x in Formula(polynomial, formula.where).expanded.free_symbols}
    rates = sorted(symbols & formula.symbols, key=str)
    return [*rates, *(1 - x for x in rates if x in solver.spec.probabilities)]


def _at_edges(
    holds_at: Callable[[Collection[sympy.Expr]], bool], values: Values, edges: list[sympy.Expr], most: int
) -> list[sympy.Basic]:
    """The least sets of these quantities that must not be zero together. Sets too many to try are all barred."""
    is_zero = {edge: sympy.Eq(*Premise(edge).relation.args, evaluate=False) for edge in edges}
    barred: list[tuple[sympy.Expr, ...]] = []
    untried, tried = [], 0
    for size in range(1, len(edges) + 1):
        if size > 1 and (tried := tried + math.comb(len(edges), size)) > most:
            untried = [_too_many(size, is_zero, values)]
            break
        for zeros in combinations(edges, size):
            if not any(set(known) <= set(zeros) for known in barred) and not holds_at(zeros):
                barred.append(zeros)
        edges = [edge for edge in edges if (edge,) not in barred]
    return [*(sympy.And(*(is_zero[edge] for edge in zeros)) for zeros in barred), *untried]


def _too_many(size: int, is_zero: Mapping[sympy.Expr, sympy.Basic], values: Values) -> sympy.Basic:
    """That so many are zero, unless just those that are zero at the values, where the formula is known to hold."""
    many = AtLeast(sympy.Integer(size), *is_zero.values())
    known = [is_zero[edge] for edge in is_zero if Premise(edge, is_rate=True).is_broken_at(values)]
    if len(known) < size:
        return many
    more = AtLeast(sympy.Integer(len(known) + 1), *is_zero.values())
    return sympy.And(many, sympy.Or(more, sympy.Not(sympy.And(*known))))


def ordinary(solver: Solver, node: sympy.Expr, values: Values, symbols: Collection[sympy.Symbol]) -> Values:
    """The values with these symbols moved a little, each by its own share, off any edge or tie.

    Those that the formula ties by an equation stay, as the periods of two tests do.
    """
    point = dict(values)
    equations = (premise.relation for premise in solver.premises(node) if isinstance(premise.relation, sympy.Eq))
    symbols = set(symbols) - {x for equation in equations for x in equation.free_symbols if x in values}
    for place, symbol in enumerate(sorted((x for x in symbols if not is_whole(solver.spec, x, [node])), key=str)):
        share = sympy.Rational(1, sympy.prime(place + 20))
        low, high = solver.spec.range(symbol)
        value = values.get(symbol, sympy.S.Zero)
        if not value.is_number or value == 0 or value == low:
            point[symbol] = (low if low.is_finite else 0) + share * (high - low if (high - low).is_finite else 1)
        else:
            point[symbol] = value - share * (value - low if low.is_finite else abs(value))
    return point


def _holds_at(solver: Solver, node: sympy.Expr, formula: Formula, point: Values, zeros: Collection[sympy.Expr]) -> bool:
    """A quantity such as 1 - c is made zero through a parameter, and one such as max(0, x) as a whole."""
    whole = {x: sympy.S.Zero for x in zeros if not Premise(x, is_rate=True).goes_without_saying}
    moves: dict[sympy.Symbol, sympy.Expr] = {}
    for quantity in (x for x in zeros if x not in whole):
        if (left := quantity.xreplace(moves)).is_number:
            if left != 0 and len(quantity.free_symbols) == 1:
                return True  # c and 1 - c are never zero together
        elif _only_adds(solver, left):
            moves |= dict.fromkeys(left.free_symbols, sympy.S.Zero)
        else:
            symbol = min(left.free_symbols, key=str)
            line = left.xreplace({x: point[x] for x in left.free_symbols - {symbol}})
            if (slope := line.diff(symbol)).is_number and slope != 0:
                moves[symbol] = -line.xreplace({symbol: sympy.S.Zero}) / slope
    point = {**point, **moves}
    if not all(Premise(x, is_rate=True).is_broken_at(point) for x in zeros if x not in whole):
        return False
    if any(value < 0 <= solver.spec.range(symbol)[0] for symbol, value in moves.items()):
        return False
    return _holds(solver, node, formula, point, whole)


def _only_adds(solver: Solver, quantity: sympy.Expr) -> bool:
    """Whether it is a polynomial without a minus, in parameters that are not negative."""
    signed = any(number < 0 for number in quantity.atoms(sympy.Number))
    return not signed and quantity.is_polynomial() and all(solver.spec.range(x)[0] >= 0 for x in quantity.free_symbols)


def _holds(solver: Solver, node: sympy.Expr, formula: Formula, point: Values, whole: Values) -> bool:
    """Whether the formula gives the value of the model, or divides by zero where that value is infinite."""
    if whole:
        lines = [(name, body.xreplace(whole)) for name, body in formula.where]
        formula, solver = Formula(formula.expression.xreplace(whole), lines), solver.with_fixed(whole)
    try:
        if (true := solver.value(node, point)) is None:
            return False
        try:
            return certified(lambda: formula.value(point)).rounded(14) == true.rounded(14)
        except UndefinedError:
            if whole or not any(part.has(RootSum) for part in parts_of(formula)):
                return true.decimal.is_infinite()
            # Repeated roots do no harm if their terms vanish, as they do where nothing fails.
            written = solver.context.memo(("steadier", formula), lambda: steadier(formula))
            return correct_digits(written, [], point, true) >= FEW_DIGITS
    except DeriveError:
        return False
