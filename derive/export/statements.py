"""A formula as the statements of one function: named parts become variables, and sums become loops."""

import textwrap
from collections.abc import Callable, Mapping
from functools import reduce

import sympy
from sympy.codegen.cfunctions import expm1
from sympy.core.relational import Relational
from sympy.logic.boolalg import BooleanAtom, BooleanFunction

from derive.algebra.symbolic.formula import Formula
from derive.errors import UnsupportedError
from derive.export.identifiers import Identifiers
from derive.export.languages import Language
from derive.export.rounding import parts_of
from derive.expressions.atoms import AtLeast, RootSum

_WIDTH = 100
# Compilers give up on very long or deep expressions, Python's among the first.
_MOST_TERMS = 40
_DEEPEST = 24
_EXACT_IN_DOUBLE = 2**53
_FUNCTIONS = {sympy.Abs: "abs", sympy.Min: "min", sympy.Max: "max", sympy.binomial: "binomial", expm1: "expm1"}
_FUNCTIONS |= {getattr(sympy, name): name for name in ("exp", "log", "sin", "cos", "sinh", "cosh", "atan")}
_FUNCTIONS |= {getattr(sympy, name): name for name in ("erf", "erfc", "floor", "gamma")}

Names = Mapping[sympy.Basic, sympy.Expr]


class Body:
    """After `result`, `lines` holds the statements that come before it, and `needs` the helpers that they call."""

    def __init__(self, language: Language, identifiers: Identifiers, formula: Formula) -> None:
        self.language = language
        self.identifiers = identifiers
        self.formula = formula
        self.lines: list[str] = []
        self.needs: set[str] = set()
        self._level = 1
        self._imaginary = sympy.Symbol(language.words["i"])
        self._complex: set[sympy.Basic] = {self._imaginary}
        self._printer = language.printer()
        # A pair of exponents may be real for some rates and complex for others.
        waves = (sympy.exp, expm1, sympy.sinh, sympy.cosh, sympy.sin, sympy.cos)
        self._may_oscillate = any(part.has(*waves) for part in parts_of(formula))

    def result(self, arguments: Mapping[sympy.Symbol, str]) -> str:
        """The text of the formula's value, given an identifier for each symbol."""
        names: dict[sympy.Basic, sympy.Expr] = {symbol: sympy.Symbol(name) for symbol, name in arguments.items()}
        for name, body in self.formula.where:
            names[name] = self._variable(name.name, self._lower(body, names))
        value = self._lower(self.formula.expression, names)
        return self._text(self._real(value))

    def _text(self, value: sympy.Expr) -> str:
        return str(self._printer._print(value))

    def _write(self, statement: str) -> None:
        for line in statement.splitlines():
            indent = "    " * self._level + " " * (len(line) - len(line.lstrip()))
            first, *rest = textwrap.wrap(line.strip(), _WIDTH, break_long_words=False, break_on_hyphens=False)
            pieces = [indent + first, *(f"{indent}    {piece}" for piece in rest)]
            self.lines += [*(piece + self.language.continuation for piece in pieces[:-1]), pieces[-1]]

    def write_value(self, template: str, value: str, **fields: str) -> None:
        """Only in brackets may a Python expression run over several lines."""
        long = len(template.format(value=value, **fields)) > _WIDTH
        self._write(template.format(value=f"({value})" if long else value, **fields))

    def _is_complex(self, value: sympy.Expr) -> bool:
        return bool(value.has(*self._complex))

    def _real(self, value: sympy.Expr) -> sympy.Expr:
        if not self._is_complex(value):
            return value
        return sympy.Symbol(self.language.words["real"].format(self._text(value)))

    def _variable(self, name: str, value: sympy.Expr, is_complex: bool = False) -> sympy.Symbol:
        symbol = sympy.Symbol(self.identifiers.new(name))
        if is_complex or self._is_complex(value):
            self._complex.add(symbol)
        kind = "double complex" if symbol in self._complex else "double"
        self.write_value(self.language.declare, self._text(value), type=kind, name=symbol.name)
        return symbol

    def _call(self, function: str, *arguments: sympy.Expr) -> sympy.Expr:
        words = self.language.words
        if function in self.language.helpers:
            self.needs.add(function)
        if any(map(self._is_complex, arguments)):
            if f"complex {function}" in words:
                return sympy.Function(words[f"complex {function}"])(*arguments)
            if function == "expm1":
                return self._call("exp", *arguments) - 1
            if function != "abs":
                arguments = tuple(map(self._real, arguments))
        return sympy.Function(words[function])(*arguments)

    def _lower(self, node: sympy.Basic, names: Names, depth: int = 0) -> sympy.Expr:
        """The node in the language's own names, after any statements that it needs."""
        if node in names:
            return names[node]
        if isinstance(node, BooleanFunction | BooleanAtom | Relational):
            return self._condition(node, names, depth)
        if not node.args:
            return self._constant(node)
        if depth > _DEEPEST:
            return self._variable("part", self._lower(node, names))
        if isinstance(node, sympy.Sum | sympy.Product):
            return self._series(node, names)
        if isinstance(node, RootSum):
            return self._root_sum(node, names)
        if not (node.is_Add or node.is_Mul or node.is_Pow or node.func in (*_FUNCTIONS, sympy.factorial)):
            raise UnsupportedError(f"a formula with {node.func.__name__.lower()}(...) cannot be exported")
        parts = [self._lower(part, names, depth + 1) for part in node.args]
        if node.is_Pow:
            return self._power(node, *parts)
        if node.is_Add or node.is_Mul:
            while len(parts) > _MOST_TERMS:
                runs = (parts[i : i + _MOST_TERMS] for i in range(0, len(parts), _MOST_TERMS))
                parts = [self._variable("part", node.func(*run)) for run in runs]
            return node.func(*parts)
        if isinstance(node, sympy.factorial):
            return self._call("gamma", parts[0] + 1)
        if isinstance(node, sympy.Min | sympy.Max):
            return reduce(lambda left, right: self._call(_FUNCTIONS[node.func], left, right), parts)
        return self._call(_FUNCTIONS[node.func], *parts)

    def _constant(self, node: sympy.Expr) -> sympy.Expr:
        words = self.language.words
        if node.is_Rational and max(abs(node.p), node.q) <= _EXACT_IN_DOUBLE:
            return node
        if node.is_Rational or node.is_Float:
            if not 1e-307 < abs(rounded := sympy.Float(node, 20)) < 1e308:
                hint = "If a size makes it so large, keep that size a symbol with --general."
                raise UnsupportedError("the formula holds a number beyond the range of double precision", hint=hint)
            return rounded
        if node.is_infinite:
            return sympy.sign(node) * sympy.Symbol(words["inf"])
        if node is sympy.E:
            return self._call("exp", sympy.S.One)
        if node in (sympy.pi, sympy.I):
            return sympy.Symbol(words["pi" if node is sympy.pi else "i"])
        raise UnsupportedError(f"a formula with {node} cannot be exported")

    def _power(self, node: sympy.Expr, base: sympy.Expr, exponent: sympy.Expr) -> sympy.Expr:
        if exponent.is_Rational and exponent.q == 2:
            if self._may_oscillate and not self._is_complex(base) and not _is_surely_positive(node.base):
                base = self._variable("radicand", base, is_complex=True)
            base, exponent = self._call("sqrt", base), sympy.Integer(exponent.p)
        if "complex pow" in self.language.words and abs(exponent) != 1 and self._is_complex(base + exponent):
            return sympy.Function(self.language.words["complex pow"])(base, exponent)
        if base.is_Number and exponent.is_Number and not exponent.is_Integer:  # or SymPy might bring in sqrt itself
            return sympy.Float(base ** exponent.evalf(20), 20)
        return base**exponent

    def _loop(self, operator: str, heading: str, term: Callable[[], sympy.Expr]) -> sympy.Symbol:
        start = len(self.lines)
        self._write(heading)
        self._level += 1
        value, total = term(), self.identifiers.new("total" if operator == "+" else "product")
        elementwise = operator if operator == "+" else ".*"
        self.write_value(
            self.language.update, self._text(value), name=total, operator=operator, elementwise=elementwise
        )
        self._level -= 1
        self._write(self.language.end)
        # Only now is it known whether the total is complex; its declaration goes before the loop.
        if self._is_complex(value):
            self._complex.add(sympy.Symbol(total))
        kind, empty = "double complex" if self._is_complex(value) else "double", sympy.Integer(int(operator == "*"))
        declaration = self.language.declare.format(type=kind, name=total, value=self._text(empty))
        self.lines.insert(start, "    " * self._level + declaration)
        return sympy.Symbol(total)

    def _series(self, node: sympy.Sum | sympy.Product, names: Names) -> sympy.Symbol:
        *inner, (index, low, high) = node.limits
        term = node.func(node.function, *inner) if inner else node.function
        first, last = (self._short("bound", self._real(self._lower(bound, names))) for bound in (low, high))
        name = self.identifiers.new(index.name)
        heading = self.language.count.format(name=name, low=first, high=last)
        operator = "+" if isinstance(node, sympy.Sum) else "*"
        return self._loop(operator, heading, lambda: self._lower(term, {**names, index: sympy.Symbol(name)}))

    def _root_sum(self, node: RootSum, names: Names) -> sympy.Symbol:
        summand, root, polynomial = node.args
        coefficients = [self._lower(c, names) for c in sympy.Poly(polynomial, root).all_coeffs()]
        listed = [self._text(c if c.is_Atom else self._variable("coefficient", c)) for c in coefficients]
        name, found, index = map(self.identifiers.new, (root.name, "found", "k"))
        self._complex.add(sympy.Symbol(name))
        self.needs.add("roots")
        heading = self.language.each_root.format(
            name=name, list=found, index=index, degree=len(listed) - 1, coefficients=", ".join(listed)
        )
        return self._loop("+", heading, lambda: self._lower(summand, {**names, root: sympy.Symbol(name)}))

    def _short(self, name: str, value: sympy.Expr) -> str:
        """Text that leaves the heading of a loop on one line."""
        return self._text(value if len(self._text(value)) < 12 else self._variable(name, value))

    def _condition(self, node: sympy.Basic, names: Names, depth: int) -> sympy.Expr:
        """Conditions never enter arithmetic, so each is passed on as a symbol whose name is its text."""
        if depth > _DEEPEST:
            return self._variable("part", self._lower(node, names))
        words = self.language.words
        parts = [self._text(self._real(self._lower(part, names, depth + 1))) for part in node.args]
        if isinstance(node, BooleanAtom):
            return sympy.Integer(int(bool(node)))
        if isinstance(node, Relational):
            text = f"{parts[0]} {words.get(node.rel_op, node.rel_op)} {parts[1]}"
        elif isinstance(node, sympy.And | sympy.Or):
            text = f" {words[node.func.__name__.lower()]} ".join(parts)
        elif isinstance(node, sympy.Not):
            text = words["not"] + parts[0]
        elif isinstance(node, sympy.Xor):
            text = f"{words['mod']}({' + '.join(parts)}, 2) == 1"
        elif isinstance(node, AtLeast):
            text = f"{' + '.join(parts[1:])} >= {parts[0]}"
        else:
            raise UnsupportedError(f"a condition with {node.func.__name__.lower()}(...) cannot be exported")
        return sympy.Symbol(f"({text})")


def _is_surely_positive(node: sympy.Expr) -> bool:
    """For positive parameters. A named part, whose sign is not known, is a subclass of Symbol."""
    if node.is_number:
        return bool(node.is_positive)
    if node.is_Pow:
        return _is_surely_positive(node.base) or bool(node.exp.is_even)
    if node.is_Add or node.is_Mul:
        return all(map(_is_surely_positive, node.args))
    return type(node) is sympy.Symbol
