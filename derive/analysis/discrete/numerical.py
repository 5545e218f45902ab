"""Values of a discrete-time chain after a whole number of steps, from powers of its matrix."""

from collections.abc import Mapping, Sequence
from math import lcm

import sympy
from flint import arb, arb_mat, ctx, fmpq, fmpq_mat

from derive.algebra.balls.evaluation import Number, Values, evaluate, time_of
from derive.algebra.chains.numeric import Vector, check_operations, relative_radius
from derive.analysis.chains.chain_model import ChainModel
from derive.errors import UndefinedError
from derive.expressions.atoms import Measure
from derive.models.chain import Chain
from derive.models.rewards import stops_at_failure

_MOST_STATES_DENSE = 64
_LONGEST_FRACTION_BITS = 20_000
# Each takes about a microsecond for every 200 bits.
_MOST_PRODUCTS_ONE_BY_ONE = 200_000
_OPERATIONS_PER_CALL = 3000


def value(measure: Measure, model: ChainModel, matrix: Chain, values: Values) -> Number:
    """`matrix` is the model's chain with its loops. The value is exact while its fraction is of moderate length."""
    time, name = time_of(values), measure.measure
    if not isinstance(time, fmpq) or time.q != 1:
        raise UndefinedError(f"'{model.name}' moves in steps, so the time must be a whole number")
    steps, one = int(time.p), sympy.S.One
    rows = list(matrix.rates)
    if stops_at_failure(measure):
        rows = [{i: one} if i in matrix.down else row for i, row in enumerate(rows)]
    amounts: list[Mapping[int, sympy.Expr]] = [model.gains]
    if not measure.kind.is_of_rewards:
        amounts = [dict.fromkeys(matrix.down if name == "unreliability" else model.counted(measure), one)]
    if name == "hazard":
        amounts.append({i: sympy.Add(*(p for j, p in rows[i].items() if j in matrix.down)) for i in matrix.up})
    numbers = {x: evaluate(x, values) for x in {x for row in (*rows, matrix.initial, *amounts) for x in row.values()}}

    def at(row: Mapping[int, sympy.Expr]) -> Vector:
        return {i: numbers[x] for i, x in row.items() if not numbers[x] == 0}  # noqa: SIM201 (a ball may be neither)

    is_mean = name == "interval_availability" and steps > 0
    weights = _weights(list(map(at, rows)), at(matrix.initial), steps, is_mean or name == "accumulated")
    found = [sum((weights[i] * x for i, x in at(amount).items() if i in weights), fmpq(0)) for amount in amounts]
    if name != "hazard":
        return found[0] / steps if is_mean else found[0]
    if found[0] == 0:
        raise UndefinedError("the hazard rate is not defined, since the system has failed by then for certain")
    return found[1] / found[0]


def _weights(rows: Sequence[Vector], start: Vector, steps: int, summed: bool) -> Vector:
    """The probability of each state after the steps; or, `summed`, the mean number of steps taken from it."""
    entries = [x for row in (*rows, start) for x in row.values()]
    is_exact = all(isinstance(x, fmpq) for x in entries)
    bits = steps * (lcm(*(int(x.q) for x in entries)) - 1).bit_length() if is_exact else 0
    is_exact = is_exact and bits <= _LONGEST_FRACTION_BITS
    if steps * len(entries) * (1 + bits // 200) <= _MOST_PRODUCTS_ONE_BY_ONE:
        return _one_by_one(rows, start, steps, summed)
    if len(rows) <= _MOST_STATES_DENSE:
        return _by_squaring(rows, start, steps, summed, is_exact and len(rows) ** 2 <= _MOST_STATES_DENSE)
    check_operations(steps * (len(entries) + _OPERATIONS_PER_CALL))
    return _in_arrays(rows, start, steps, summed)


def _one_by_one(rows: Sequence[Vector], start: Vector, steps: int, summed: bool) -> Vector:
    now, total = start, dict[int, Number]()
    for _ in range(steps):
        after: dict[int, Number] = {}
        for i, share in now.items():
            total[i] = total.get(i, 0) + share if summed else 0
            for j, chance in rows[i].items():
                after[j] = after.get(j, 0) + share * chance
        now = after
    return total if summed else now


def _by_squaring(rows: Sequence[Vector], start: Vector, steps: int, summed: bool, is_exact: bool) -> Vector:
    check_operations(20 * len(rows) ** 3 * steps.bit_length() * (1 + steps.bit_length() / 64))
    kind, states = fmpq_mat if is_exact else arb_mat, range(len(rows))
    with ctx.workprec(ctx.prec + steps.bit_length() + 20):  # each squaring doubles the relative error
        power = kind([[row.get(j, 0) for j in states] for row in rows])
        now = kind([[start.get(j, 0) for j in states]])
        total, within = now * 0, power**0  # `within` is the sum of the powers below `power`
        for bit in range(steps.bit_length()):
            if steps >> bit & 1:
                total, now = total + now * within, now * power
            within, power = within + power * within if summed else within, power * power
        return dict(enumerate((total if summed else now).entries()))


def _in_arrays(rows: Sequence[Vector], start: Vector, steps: int, summed: bool) -> Vector:
    """Nothing is subtracted, so each step adds at most a fixed relative error, and what underflows is bounded."""
    import numpy as np

    from derive.algebra.chains.numeric import extended

    matrix, now = extended.matrix(rows).T.tocsr(), extended.vector(start, len(rows))
    total, least = now * 0, extended.LEAST_EXPONENT + 150
    with np.errstate(under="ignore"):
        for _ in range(steps):
            total, now = total + now, matrix @ now
            now[now < np.ldexp(extended.Real(1), least)] = 0
    each = arb(float(extended.ROUNDING)) * 2 * (int(np.diff(matrix.indptr).max()) + 8) + relative_radius(*rows, start)
    error = 1 + arb(0, (each * (steps + 1)).expm1().upper())
    lost = arb(0, (arb(2) ** (least + 1) * matrix.nnz * (steps + 1) ** 2).upper())
    return {i: ball * error + lost for i, ball in enumerate(extended.balls(total if summed else now))}
