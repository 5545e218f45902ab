"""SymPy to text in the expression language, which the reader reads back."""

from decimal import MAX_EMAX, MIN_EMIN, Context, Decimal

import sympy
from sympy.core.function import AppliedUndef
from sympy.core.relational import Relational
from sympy.core.symbol import Str

from derive.expressions import atoms
from derive.expressions.distributions import Density, Distribution, Transform
from derive.expressions.names import is_name
from derive.expressions.ordering import is_negative, is_reciprocal, name_key, negated, signed_terms, split_fraction

CONNECTIVES = {sympy.Or: "or", sympy.Xor: "xor", sympy.And: "and"}
_CALLS = {atoms.RootSum: "rootsum", atoms.AtLeast: "atleast", sympy.Sum: "sum", sympy.Product: "product"}
_CALLS |= {Density: "pdf"}


def digits_of(number: int) -> str:
    """Like `str`, which refuses integers of more than 4,300 digits."""
    return str(number) if number.bit_length() < 10_000 else f"{Decimal(number):f}"


def condition_key(condition: sympy.Basic) -> tuple[object, ...]:
    """Short operands first, then by their names."""
    names = sorted(name_key(symbol.name) for symbol in condition.free_symbols)
    return (len(names), names, sympy.default_sort_key(condition))


def plain(node: sympy.Basic) -> str:
    """An expression or a condition as one line of text, in an author's order."""
    if isinstance(node, atoms.Numeral):
        return str(node.name)
    if isinstance(node, sympy.Symbol | Str):
        return str(node.name if is_name(node.name) or _is_numbered_state(node) else f'"{node.name}"')
    if node.is_Integer:
        return digits_of(node.p)
    if node.is_Float:
        number = Decimal(str(node)).normalize(Context(prec=len(str(node)), Emin=MIN_EMIN, Emax=MAX_EMAX))
        return f"{number:f}" if -5 < number.adjusted() < 15 else f"{number:e}"
    if node.is_Add:
        return _sum(node)
    if isinstance(node, sympy.Expr) and is_negative(node):
        return "-" + _operand(negated(node))
    if node.is_Mul or node.is_Rational or is_reciprocal(node):
        return _product(node)
    if node.is_Pow:
        exponent = f"({_index(node.exp)})" if node.exp.is_Add else _tight(node.exp)
        return f"sqrt({plain(node.base)})" if node.exp == sympy.S.Half else f"{_tight(node.base)}^{exponent}"
    if node.func in CONNECTIVES:
        return f" {CONNECTIVES[node.func]} ".join(map(_clause, sorted(node.args, key=condition_key)))
    if isinstance(node, sympy.Not):
        return f"not {_clause(node.args[0])}"
    if isinstance(node, Relational):
        return f"{plain(node.lhs)} {node.rel_op} {plain(node.rhs)}"
    return _other(node)


def _sum(node: sympy.Expr, is_index: bool = False) -> str:
    text = "".join((" - " if minus else " + ") + _operand(term) for minus, term in signed_terms(node, is_index))
    return text[3:] if text.startswith(" + ") else "-" + text[3:]


def _index(node: sympy.Basic) -> str:
    return _sum(node, is_index=True) if node.is_Add else plain(node)


def _other(node: sympy.Basic) -> str:
    if isinstance(node, atoms.Measure):
        time = None if node.time == atoms.t and node.kind.is_timed else node.time
        arguments = ", ".join(plain(part) for part in (*node.subjects, time) if part is not None)
        return f"{plain(node.args[0])}.{node.measure}" + (f"({arguments})" if arguments else "")
    if isinstance(node, atoms.ModelCondition):
        return f"{plain(node.args[0])}.{node.measure}"
    if isinstance(node, Distribution):
        given = ", ".join(map(plain, node.parameters))
        return given if node.family == "general" else f"{node.family}({given})"
    if isinstance(node, Transform):
        law, s, k = node.args
        if k == 0:
            return f"laplace({plain(law)}, {plain(s)})"
        if s == 0:
            return f"mean({plain(law)})" if k == 1 else f"moment({plain(law)}, {k})"
        return f"moment({plain(law)}, {k}, {plain(s)})"
    if isinstance(node, atoms.LargeExponent):
        return _tight(node.args[0])
    if isinstance(node, atoms.Substituted):
        return plain(node.args[0].xreplace({symbol: _numeral(number) for symbol, number in node.args[1].items()}))
    if isinstance(node, sympy.Sum | sympy.Product | sympy.Integral):
        text = plain(node.function)
        for bounds in node.limits:
            text = f"{_CALLS.get(node.func, 'integral')}({text}, {', '.join(map(_index, bounds))})"
        return text
    if isinstance(node, sympy.gamma):
        return f"factorial({plain(node.args[0] - 1)})"
    # No name is special in the language, so e and π are written through functions.
    constants = {sympy.oo: "inf", sympy.E: "exp(1)", sympy.pi: "(2*factorial(1/2))^2"}
    if node in constants or not node.args:
        return constants.get(node) or str(node).lower()
    if isinstance(node, AppliedUndef):
        return f"{node.name}({', '.join(map(plain, node.args))})"
    name = node.keyword if isinstance(node, atoms.Deferred) else _CALLS.get(node.func, node.func.__name__.lower())
    argument = _index if isinstance(node, sympy.factorial | sympy.binomial) else plain
    return f"{name}({', '.join(map(argument, node.args))})"


def _numeral(number: sympy.Expr) -> sympy.Symbol:
    """Not worked into the formula, where floating point would give wrong digits."""
    text = plain(number)
    return atoms.Numeral(text if text.replace(".", "").isdigit() else f"({text})")


def _product(node: sympy.Expr) -> str:
    above, below = split_fraction(node)
    text = "*".join(map(_operand, above)) or "1"
    if not below:
        return text
    denominator = "*".join(map(_operand, below))
    return f"{text}/({denominator})" if len(below) > 1 or below[0].is_Mul else f"{text}/{denominator}"


def _operand(node: sympy.Expr) -> str:
    return f"({plain(node)})" if node.is_Add or is_negative(node) else plain(node)


def _tight(node: sympy.Expr) -> str:
    loose = node.is_Add or node.is_Mul or node.is_Pow or node is sympy.pi or is_negative(node)
    return f"({plain(node)})" if loose or (node.is_Rational and not node.is_Integer) else plain(node)


def _clause(node: sympy.Basic) -> str:
    return f"({plain(node)})" if node.func in CONNECTIVES else plain(node)


def _is_numbered_state(node: sympy.Basic) -> bool:
    return isinstance(node, Str) and node.name.isascii() and node.name.isdigit()
