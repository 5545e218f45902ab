"""Where the general formula of a chain also holds at fixed values that remove some of its transitions."""

import sympy

from derive.algebra.graphs import closed_classes, predecessors, reachable
from derive.algebra.rational import Field
from derive.analysis.chains.by_chain import ByChain
from derive.analysis.derived import ByDefinition
from derive.analysis.route import Route
from derive.errors import InputError
from derive.expressions import guarded
from derive.verify.case import Point


def stays_regular(route: Route, fixed: Point) -> bool:
    """Whether the linear system behind a measure keeps a single solution there, which is then continuous.

    States that can no longer be reached count too: a rare visit to one that is hardly ever left does not fade away.
    """
    if isinstance(route, ByDefinition):
        return all(stays_regular(part, fixed) for part in route.inner())
    if not isinstance(route, ByChain) or route.measure.time is not None:
        return False
    chain = route.chain.chain
    try:
        rates = {rate: guarded.substitute(rate, fixed) for rate in chain.expressions}
        field = Field(rates.values())
        left = {rate for rate, there in rates.items() if field(there)}
    except InputError:
        return False
    if not all(isinstance(generator, sympy.Symbol) for generator in field.generators):
        return False  # it could be zero in disguise
    moves = [{j: rate for j, rate in row.items() if rate in left} for row in chain.rates]
    if route.measure.kind.ends_at_failure:
        return set(route.chain.before_failure[0]) <= reachable(predecessors(moves), chain.down)
    return len(closed_classes(moves, reachable(chain.rates, chain.initial))) == 1
