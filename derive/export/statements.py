"""A formula as the statements of one function: named parts become variables, and sums become loops."""

import textwrap
from collections.abc import Callable, Mapping, Sequence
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
from derive.expressions.distributions import Cdf, OfLaw, with_bends
from derive.expressions.plain import plain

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
    """`lines` holds the statements that have been written."""

    def __init__(self, language: Language, identifiers: Identifiers, formula: Formula) -> None:
        self.language = language
        self.identifiers = identifiers
        self.formula = formula
        self.lines: list[str] = []
        self._level = 1
        self._imaginary = sympy.Symbol(language.words["i"])
        self._complex: set[sympy.Basic] = {self._imaginary}
        self._printer = language.printer()
        self._lacks_complex = "complex of" in language.words
        # A pair of exponents may be real for some rates and complex for others.
        waves = (sympy.exp, expm1, sympy.sinh, sympy.cosh, sympy.sin, sympy.cos)
        self._may_oscillate = any(part.has(*waves) for part in parts_of(formula))

    def write(
        self,
        arguments: Mapping[sympy.Symbol, str],
        guards: Sequence[sympy.Basic],
        comments: Mapping[sympy.Symbol, str] | None = None,
        fallback: str = "",
    ) -> str:
        """Writes the statements, each named part under its comment, and returns the name of the result.

        Where one of the `guards` is true, the result is that of the call `fallback`, or without one NaN.
        """
        names: dict[sympy.Basic, sympy.Expr] = {symbol: sympy.Symbol(name) for symbol, name in arguments.items()}
        if not self.language.guards_last:
            self._guard(guards, names, fallback)
        for name, body in self.formula.where:
            if comments and name in comments:
                self.lines += textwrap.indent(comments[name], "    ").splitlines()
            names[name] = self._variable(name.name, self._lower(body, names))
        output = self._variable("result", self._real(self._lower(self.formula.expression, names))).name
        if self.language.guards_last:
            self._guard(guards, names, fallback, output)
        return str(output)

    def _guard(self, guards: Sequence[sympy.Basic], names: Names, fallback: str, output: str = "") -> None:
        template = self.language.divert if fallback else self.language.guard
        for guard in guards:
            text = self._text(self._lower(guard, names))  # in brackets, which it needs only over several lines
            self._write(template.format(name=output, call=fallback, value=text if len(text) > 80 else text[1:-1]))

    def _text(self, value: sympy.Expr) -> str:
        return str(self._printer._print(value))

    def _write(self, statement: str) -> None:
        for line in statement.splitlines():
            indent = "    " * self._level + " " * (len(line) - len(line.lstrip()))
            first, *rest = textwrap.wrap(line.strip(), _WIDTH, break_long_words=False, break_on_hyphens=False)
            pieces = [indent + first, *(f"{indent}    {piece}" for piece in rest)]
            self.lines += [*(piece + self.language.continuation for piece in pieces[:-1]), pieces[-1]]

    def _write_value(self, template: str, value: str, **fields: str) -> None:
        """Only in brackets may a Python expression run over several lines."""
        long = len(template.format(value=value, **fields)) > _WIDTH
        self._write(template.format(value=f"({value})" if long else value, **fields))

    def _is_complex(self, value: sympy.Expr) -> bool:
        return bool(value.has(*self._complex))

    def _real(self, value: sympy.Expr) -> sympy.Expr:
        if not self._is_complex(value):
            return value
        return sympy.Symbol(self.language.words["real"].format(self._text(value)))

    def _as_complex(self, value: sympy.Expr) -> sympy.Expr:
        """A language without a complex type turns no real number into one by itself."""
        if not self._lacks_complex or self._is_complex(value):
            return value
        symbol = sympy.Symbol(f"{self.language.words['complex of']}({self._text(value)}, 0.0)")
        self._complex.add(symbol)
        return symbol

    def _combined(self, operation: type[sympy.Expr], *parts: sympy.Expr) -> sympy.Expr:
        """A sum, a product or a power: by operators, or by calls where the language has none for complex numbers."""
        if not self._lacks_complex or not any(map(self._is_complex, parts)):
            return operation(*parts)
        if operation is not sympy.Pow and (real := [part for part in parts if not self._is_complex(part)]):
            parts = (operation(*real), *filter(self._is_complex, parts))
        call = sympy.Function(self.language.words[f"complex {operation.__name__.lower()}"])
        return reduce(call, map(self._as_complex, parts))

    def _variable(self, name: str, value: sympy.Expr, is_complex: bool = False) -> sympy.Symbol:
        symbol = sympy.Symbol(self.identifiers.new(name))
        if is_complex or self._is_complex(value):
            self._complex.add(symbol)
            value = self._as_complex(value)
        kind = "complex_number" if symbol in self._complex else "double"
        self._write_value(self.language.declare, self._text(value), type=kind, name=symbol.name)
        return symbol

    def _call(self, function: str, *arguments: sympy.Expr) -> sympy.Expr:
        words = self.language.words
        if f"complex {function}" in words and any(map(self._is_complex, arguments)):
            call = sympy.Function(words[f"complex {function}"])(*arguments)
            return sympy.Symbol(self._text(call)) if function == "abs" else call  # as a symbol, it counts as real
        return sympy.Function(words[function])(*map(self._real, arguments))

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
        if isinstance(node, Cdf) and (bent := with_bends(node)) != node:
            return self._lower(bent, names, depth)
        if isinstance(node, OfLaw):
            raise UnsupportedError(f"{plain(node)} has no closed form, so it cannot be exported")
        if not (node.is_Add or node.is_Mul or node.is_Pow or node.func in (*_FUNCTIONS, sympy.factorial)):
            raise UnsupportedError(f"a formula with {node.func.__name__.lower()}(...) cannot be exported")
        parts = [self._lower(part, names, depth + 1) for part in node.args]
        if node.is_Pow:
            return self._power(node, *parts)
        if node.is_Add or node.is_Mul:
            while len(parts) > _MOST_TERMS:
                runs = (parts[i : i + _MOST_TERMS] for i in range(0, len(parts), _MOST_TERMS))
                parts = [self._variable("part", self._combined(node.func, *run)) for run in runs]
            return self._combined(node.func, *parts)
        if isinstance(node, sympy.factorial):
            return self._call("gamma", self._real(parts[0]) + 1)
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
        if base.is_Number and exponent.is_Number and not exponent.is_Integer:  # or SymPy might bring in sqrt itself
            return sympy.Float(base ** exponent.evalf(20), 20)
        return base if exponent == 1 else self._combined(sympy.Pow, base, exponent)

    def _loop(self, operator: str, heading: str, term: Callable[[], sympy.Expr]) -> sympy.Symbol:
        start = len(self.lines)
        self._write(heading)
        self._level += 1
        value, total = term(), self.identifiers.new("total" if operator == "+" else "product")
        is_complex, empty = self._is_complex(value), sympy.Integer(int(operator == "*"))
        if is_complex:
            self._complex.add(sympy.Symbol(total))
            empty = self._as_complex(empty)
        template, elementwise = self.language.update, operator if operator == "+" else ".*"
        if is_complex and self._lacks_complex:
            template = "{name} = {value};"
            value = self._combined(sympy.Add if operator == "+" else sympy.Mul, sympy.Symbol(total), value)
        self._write_value(template, self._text(value), name=total, operator=operator, elementwise=elementwise)
        self._level -= 1
        self._write(self.language.end)
        # Only now is it known whether the total is complex; its declaration goes before the loop.
        kind = "complex_number" if is_complex else "double"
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
        coefficients = [c if c.is_Atom else self._variable("coefficient", c) for c in coefficients]
        listed = [self._text(self._as_complex(c)) for c in coefficients]
        name, found, index = map(self.identifiers.new, (root.name, "found", "k"))
        self._complex.add(sympy.Symbol(name))
        slope = self._call("slope", sympy.Symbol(found), sympy.Integer(len(listed) - 1), sympy.Symbol(index))
        self._complex.add(slope)
        slope = slope if coefficients[0] == 1 else self._combined(sympy.Mul, coefficients[0], slope)
        inner = {**names, root: sympy.Symbol(name)}
        if len(listed) > 2:
            inner[polynomial.diff(root)] = slope
        heading = self.language.each_root.format(
            name=name, list=found, index=index, degree=len(listed) - 1, coefficients=", ".join(listed)
        )
        return self._loop("+", heading, lambda: self._lower(summand, inner))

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
