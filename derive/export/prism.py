"""A Markov chain in the PRISM language, so that a model checker such as PRISM or Storm can check a result."""

import math
import re
from collections.abc import Collection, Iterable, Mapping
from functools import cache
from itertools import groupby

import sympy

from derive.algebra.balls.evaluation import Values
from derive.analysis.discrete.matrix import chain_in_steps, with_loops
from derive.analysis.solver import Solver
from derive.errors import UnsupportedError
from derive.expressions.ordering import is_negative, name_key, negated, signed_terms, split_fraction
from derive.expressions.plain import digits_of, plain
from derive.models.discrete import DiscreteChain

# The keywords of PRISM and Storm, and the names that the exported module takes for itself.
_RESERVED = """
    A C E F G I P R S T U W X LRA Pmax Pmin Rmax Rmin Smax Smin Tmax Tmin LRAmax LRAmin bool ceil clock const ctmc ctmdp
    double dtmc endinit endinvariant endmodule endobservables endplayer endrewards endsystem false filter floor formula
    func global init int invariant label log ma max mdp min mod module multi nondeterministic observable observables of
    player pomdp popta pow prob probabilistic pta quantile rate rewards round smg stochastic system true chain state
    atLeastOneOf atMostOneOf exactlyOneOf
"""
_LARGEST_INT = 2**31 - 1


def prism_text(solver: Solver, model_name: str, values: Values) -> str:
    """The chain with a label "down" and a reward "time". A parameter that is not in `values` is an open constant."""
    in_steps = isinstance(solver.spec.models[model_name], DiscreteChain)
    chain = with_loops(chain_in_steps(solver.context, model_name).chain) if in_steps else solver.chain(model_name).chain
    if len(chain.initial) != 1:
        message = f"'{model_name}' starts from a distribution, which the PRISM language cannot state"
        raise UnsupportedError(message, hint="Export it once for each initial state, and weight the results.")
    names = _identifiers({symbol for rate in chain.expressions for symbol in rate.free_symbols})
    written = cache(lambda rate: _operand(rate, names))
    lines = [
        f"// The Markov chain of the model {_comment(model_name)}.",
        '// MTTF: R{"time"}=? [ F "down" ]    Unavailability: S=? [ "down" ]    Unreliability: P=? [ F<=100 "down" ]',
        "dtmc" if in_steps else "ctmc",
        "",
    ]
    for symbol, name in names.items():
        known = symbol in values and not values[symbol].free_symbols
        value = f" = {_text(values[symbol], names)}" if known else ""
        lines.append(f"const double {name}{value};" + (f" // {_comment(symbol.name)}" if name != symbol.name else ""))
    lines += ["", "module chain", f"  state : [0..{max(len(chain.states) - 1, 1)}] init {next(iter(chain.initial))};"]
    for source, row in enumerate(chain.rates):
        # A model checker takes a state without a command for a mistake; a loop changes nothing.
        moves = " + ".join(f"{written(rate)} : (state'={target})" for target, rate in row.items()) or "1 : true"
        lines.append(f"  [] state={source} -> {moves}; // {_comment(chain.states[source].name)}")
    lines += ["endmodule", "", f'label "down" = {_condition(chain.down)};', ""]
    return "\n".join([*lines, 'rewards "time"', "  true : 1;", "endrewards", ""])


def _comment(text: str) -> str:
    """On one line and in ASCII, which is all that Storm reads."""
    return text.encode("unicode_escape").decode("ascii")


def _identifiers(symbols: Iterable[sympy.Symbol]) -> dict[sympy.Symbol, str]:
    ordered = sorted(symbols, key=lambda symbol: name_key(symbol.name))
    reserved = set(_RESERVED.split())
    taken = reserved | {symbol.name for symbol in ordered}
    names = {}
    for symbol in ordered:
        name = symbol.name
        if name in reserved or not re.fullmatch(r"[A-Za-z][A-Za-z0-9_]*", name):
            name = "p_" + re.sub(r"[^A-Za-z0-9_]", "", name)
            while name in taken or name == "p_":
                name += "x"
            taken.add(name)
        names[symbol] = name
    return names


def _condition(states: Collection[int]) -> str:
    runs = [[state for _, state in run] for _, run in groupby(enumerate(sorted(states)), lambda x: x[1] - x[0])]
    tests = [f"state={run[0]}" if len(run) == 1 else f"(state>={run[0]} & state<={run[-1]})" for run in runs]
    return " | ".join(tests) or "false"


def _text(node: sympy.Expr, names: Mapping[sympy.Symbol, str]) -> str:
    if node.is_Symbol:
        return names[node]
    if node.is_Add:
        text = "".join((" - " if minus else " + ") + _operand(term, names) for minus, term in signed_terms(node))
        return text[3:] if text.startswith(" + ") else "-" + text[3:]
    if is_negative(node):
        return "-" + _operand(negated(node), names)
    if node.is_Integer:
        return digits_of(node.p) + (".0" if node.p > _LARGEST_INT else "")
    if node.is_Mul or node.is_Rational or (node.is_Pow and node.exp.is_Rational and node.exp < 0):
        above, below = split_fraction(node)
        # A real divisor keeps the quotient of two whole numbers from being rounded.
        divisors = [f"{digits_of(part.p)}.0" if part.is_Integer else _operand(part, names) for part in below]
        return "/".join(["*".join(_operand(part, names) for part in above) or "1", *divisors])
    if node.is_Pow:
        return f"pow({_text(node.base, names)}, {_text(node.exp, names)})"
    if node is sympy.E:
        return repr(math.e)
    arguments = ", ".join(_text(part, names) for part in node.args if isinstance(part, sympy.Expr))
    if isinstance(node, sympy.exp):
        return f"pow({math.e!r}, {arguments})"
    if isinstance(node, sympy.log):
        return f"log({arguments}, {math.e!r})"
    if isinstance(node, sympy.Min | sympy.Max | sympy.floor):
        return f"{node.func.__name__.lower()}({arguments})"
    if isinstance(node, sympy.Abs):
        return f"max({arguments}, -({arguments}))"
    raise UnsupportedError(f"the PRISM language cannot state {plain(node)}")


def _operand(node: sympy.Expr, names: Mapping[sympy.Symbol, str]) -> str:
    return f"({_text(node, names)})" if node.is_Add or is_negative(node) else _text(node, names)
