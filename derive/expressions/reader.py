"""A syntax tree to a SymPy expression, within a scope that says what each name means."""

from __future__ import annotations

import re
from collections.abc import Callable, Iterator, Mapping
from dataclasses import dataclass, field, replace

import sympy
from sympy.logic.boolalg import Boolean

from derive import limits
from derive.errors import InputError, suggest
from derive.expressions import atoms, guarded, law_calls
from derive.expressions.distributions import Distribution
from derive.expressions.law_integrals import as_transforms
from derive.expressions.measure_reader import CONNECTIVES, MeasureReader, ModelNames, quoting_hint
from derive.expressions.names import GREEK, LOOK_ALIKES, NAME, canonical
from derive.expressions.syntax import COMPARISONS, Syntax, ambiguous_quotient, exact_number, mistake, parse
from derive.expressions.units import UNIT_WORDS, Clock, is_unit_word


@dataclass(frozen=True)
class Scope:
    """`names` gives each parameter its symbol and each definition its expression. `t` is always known.

    With a `clock`, a number may be followed by a unit.
    """

    names: Mapping[str, sympy.Basic] = field(default_factory=dict)
    models: Mapping[str, ModelNames] = field(default_factory=dict)
    clock: Clock | None = None

    def with_symbols(self, *names: str) -> Scope:
        """A scope in which these names stand for themselves."""
        return replace(self, names={**self.names, **{name: sympy.Symbol(name) for name in names}})

    def lookup(self, name: str) -> sympy.Basic | None:
        """What a name means; None if it is unknown."""
        # `λ₁` is read as `lambda_1`, but the spec may have declared it as `lambda1`.
        for spelling in (name, re.sub(r"_(\d+)$", r"\1", name)):
            if spelling in self.names:
                return self.names[spelling]
        fallback = {"inf": sympy.oo, "true": sympy.true, "false": sympy.false}
        return atoms.t if name == "t" else fallback.get(name.casefold())


def read(source: str, scope: Scope) -> sympy.Basic:
    """A number-valued expression or a condition."""
    return Reader(source, scope).any(parse(source))


def read_number(source: str, scope: Scope) -> sympy.Expr:
    """Like `read`, but refuses a condition, and what is only for printing."""
    return unrounded(Reader(source, scope).number(parse(source)))


def read_law(source: str, scope: Scope) -> sympy.Expr:
    """A law, or a number that stands for a fixed time."""
    return unrounded(Reader(source, scope).law_or_number(parse(source)))


def unrounded(expression: sympy.Basic) -> sympy.Basic:
    """Refuses rounded(...) where a result would be worked out from the rounded formula."""
    if expression.has(atoms.Rounded):
        raise InputError("rounded(...) is only for printing a formula", hint="To claim such a formula, use 'printed'.")
    return expression


def read_condition(source: str, scope: Scope) -> Boolean:
    """Like `read`, but refuses a number."""
    return Reader(source, scope).condition(parse(source))


def names_in(tree: Syntax) -> Iterator[str]:
    """Each mention of a name, from left to right."""
    if tree.kind == "name":
        yield tree.text
    for child in tree.children:
        yield from names_in(child)


def words(text: str) -> list[str]:
    """Everything in `text` that could be a name."""
    return [canonical(word) for word in re.findall(NAME, text)]


def _logarithm(argument: sympy.Expr) -> sympy.Expr:
    if argument.is_number and argument.is_nonpositive:
        raise InputError(f"log({argument}) is not a real number")
    return sympy.log(argument)


def _rounded(function: sympy.Expr, digits: sympy.Expr) -> sympy.Expr:
    if not (digits.is_Integer and 1 <= digits <= _MOST_ROUNDED_DIGITS):
        raise InputError(f"rounded takes a whole number of digits from 1 to {_MOST_ROUNDED_DIGITS}")
    return atoms.Rounded(function, digits)


def _leading(function: sympy.Expr, *small: sympy.Expr) -> sympy.Expr:
    if not small or len(set(small)) < len(small):
        raise InputError("leading takes an expression and then its small parameters, each once")
    return atoms.Series(function, small[0], sympy.S.One) if len(small) == 1 else atoms.Leading(function, *small)


def _dominant(function: sympy.Expr, *rest: sympy.Expr) -> sympy.Expr:
    error, *more = rest or [sympy.Rational(1, 100)]
    if more or not (error.is_Rational and 0 < error < 1):
        raise InputError("dominant takes an expression and, if not 1%, a relative error between 0 and 1")
    return atoms.Dominant(function, error)


_MOST_ROUNDED_DIGITS = 15
_FUNCTIONS: dict[str, tuple[int | None, Callable[..., sympy.Expr]]] = {
    "exp": (1, guarded.exp),
    "log": (1, _logarithm),
    "ln": (1, _logarithm),
    "log10": (1, lambda argument: _logarithm(argument) / sympy.log(10)),
    "log2": (1, lambda argument: _logarithm(argument) / sympy.log(2)),
    "erf": (1, sympy.erf),
    "erfc": (1, sympy.erfc),
    "sqrt": (1, lambda argument: guarded.power(argument, sympy.S.Half)),
    "sin": (1, sympy.sin),
    "cos": (1, sympy.cos),
    "abs": (1, guarded.absolute),
    "floor": (1, guarded.floor),
    "factorial": (1, guarded.factorial),
    "binomial": (2, guarded.binomial),
    "min": (None, guarded.GUARDS[sympy.Min]),
    "max": (None, guarded.GUARDS[sympy.Max]),
    "diff": (2, atoms.Diff),
    "elasticity": (2, atoms.Elasticity),
    "leading": (None, _leading),
    "dominant": (None, _dominant),
    "series": (3, atoms.Series),
    "rounded": (2, _rounded),
    "argmin": (4, atoms.Argmin),
    "argmax": (4, atoms.Argmax),
    "minimum": (4, atoms.Minimum),
    "maximum": (4, atoms.Maximum),
    **law_calls.CALLS,
}
_BINDERS = {"sum": 4, "product": 4, "integral": 4, "rootsum": 3}
_OPERATORS = ("diff", "elasticity", "leading", "series", "argmin", "argmax", "minimum", "maximum", "laplace")
FUNCTION_NAMES = (*_FUNCTIONS, *_BINDERS, "atleast")
# Specs have parameters called gamma or mean, and gamma(1 - c) is then a product without its sign.
_ALSO_NAMES = frozenset({*law_calls.CALLS, "argmin", "argmax", "minimum", "maximum"})


def _operator_depth(tree: Syntax) -> int:
    own = tree.kind == "call" and tree.text.casefold() in _OPERATORS
    return own + max(map(_operator_depth, tree.children), default=0)


class Reader:
    """Gives the trees of one `source` their meaning. Errors point into that text."""

    def __init__(self, source: str, scope: Scope) -> None:
        self.source = source
        self.scope = scope

    def _mistake(self, tree: Syntax, message: str, hint: str = "") -> InputError:
        return mistake(self.source, tree.position, message, hint)

    def number(self, tree: Syntax) -> sympy.Expr:
        """The value of a tree that must not be a condition."""
        value = self.law_or_number(tree)
        if isinstance(value, Distribution):
            raise self._misplaced_law(tree)
        return value

    def _misplaced_law(self, tree: Syntax) -> InputError:
        hint = "A law goes under 'laws', 'after', 'life' or 'repair_time'. Its numbers are mean(G) and laplace(G, s)."
        return self._mistake(tree, "a law stands where a number is needed", hint)

    def condition(self, tree: Syntax) -> Boolean:
        """The value of a tree that must be Boolean."""
        value = self.any(tree)
        if not isinstance(value, Boolean):
            raise self._mistake(tree, "a number stands where a condition is needed")
        return value

    def _condition_in(self, tree: Syntax, names: tuple[str, ...]) -> Boolean:
        return Reader(self.source, self.scope.with_symbols(*names)).condition(tree)

    def any(self, tree: Syntax) -> sympy.Basic:
        """A condition or a real number."""
        value = self.build(tree)
        if isinstance(value, Distribution):
            raise self._misplaced_law(tree)
        return self._real(tree, value)

    def law_or_number(self, tree: Syntax) -> sympy.Expr:
        """The value of a tree that may be a law."""
        value = self._real(tree, self.build(tree))
        if not isinstance(value, sympy.Expr):
            raise self._mistake(tree, "a condition stands where a number is needed")
        return value

    def _real(self, tree: Syntax, value: sympy.Basic) -> sympy.Basic:
        if value in (sympy.nan, sympy.zoo) or (value.is_Mul and sympy.I in value.args) or value is sympy.I:
            raise self._mistake(tree, "this is not a real number")
        return value

    def build(self, tree: Syntax) -> sympy.Basic:
        """One node, unchecked. A subclass overrides this to build differently."""
        kind = tree.kind
        if kind == "number":
            return sympy.Rational(*exact_number(tree.text).as_integer_ratio())
        if kind == "name":
            return self._name(tree)
        if kind == "unit":
            assert self.scope.clock is not None
            return self.scope.clock.size(tree.text)
        if kind == "call":
            return self._call(tree)
        if kind == "measure":
            return MeasureReader(self.source, self.scope.models, self.number, self._condition_in).read(tree)
        if kind in CONNECTIVES:
            return CONNECTIVES[kind](*map(self.condition, tree.children))
        operands = self.operands(tree)
        if kind in COMPARISONS:
            return self._apply(tree, guarded.relation, *operands, kind)
        if kind == "inverse":
            return self._apply(tree, guarded.power, operands[0], sympy.S.NegativeOne)
        if kind == "^":
            return self._apply(tree, guarded.power, *operands)
        if kind == "neg":
            return -operands[0]
        return guarded.add(*operands) if kind == "+" else guarded.multiply(*operands)

    def operands(self, tree: Syntax) -> list[sympy.Expr]:
        """The values of a node's children. In `24 h` and `1e-6/h`, a word that is not declared may be a unit."""
        children = list(tree.children)
        for i, child in enumerate(children) if tree.kind == "*" else ():
            word = child.children[0] if child.kind == "inverse" else child
            is_attached = i > 0 and (word is not child or bool(tree.text))  # only a product with * has no text
            if is_attached and self._is_unit(word) and not any(names_in(children[i - 1])):
                unit = word._replace(kind="unit")
                children[i] = unit if word is child else child._replace(children=(unit,))
        if tree.text == "with unit" and children[1].kind != "unit":
            raise ambiguous_quotient(self.source, tree.position)
        return [self.number(child) for child in children]

    def _is_unit(self, tree: Syntax) -> bool:
        is_free_word = tree.kind == "name" and self.scope.lookup(tree.text) is None
        return is_free_word and self.scope.clock is not None and is_unit_word(tree.text)

    def _apply(self, tree: Syntax, function: Callable[..., sympy.Basic], *arguments: object) -> sympy.Basic:
        try:
            made = function(*arguments)
            return guarded.bounded(made) if isinstance(made, sympy.Expr) else made
        except InputError as error:
            raise self._mistake(tree, error.message) from None
        except (TypeError, ValueError, ArithmeticError):  # SymPy's answer to max(sqrt(-2), 1) and the like
            raise self._mistake(tree, "this is not a real number") from None

    def _name(self, tree: Syntax) -> sympy.Basic:
        value = self.scope.lookup(tree.text)
        if value is None:
            raise self._mistake(tree, f"unknown name '{tree.text}'", self._hint_for(tree.text))
        return value

    def _hint_for(self, name: str) -> str:
        known = self.scope.names
        for cut in range(1, min(len(name), 40)):
            if all(part in known or part == "t" for part in (name[:cut], name[cut:])):
                return f"For a product, write {name[:cut]}*{name[cut:]}."
        if name in self.scope.models:
            return f"Ask for one of its measures, such as {name}.availability."
        if not name.isascii() and (twin := name.translate(LOOK_ALIKES)) in known:
            return f"It has a Cyrillic letter where '{twin}' has a Latin one."
        if name.casefold() in UNIT_WORDS and len(name) > 1:
            return "A unit belongs to a parameter, or follows a number as in 24 h and 1e-6/h."
        return quoting_hint(self.source, self.scope.models) or suggest(name, known) or "Declare it under 'parameters'."

    def _call(self, tree: Syntax) -> sympy.Basic:
        function, arguments = tree.text.casefold(), tree.children
        if function == "atleast":
            if len(arguments) < 2:
                raise self._mistake(tree, "atleast takes a number and then conditions")
            return atoms.AtLeast(self.number(arguments[0]), *map(self.condition, arguments[1:]))
        is_a_name = self.scope.lookup(tree.text) is not None or tree.text in GREEK
        if function not in FUNCTION_NAMES or (is_a_name and len(arguments) == 1 and function in _ALSO_NAMES):
            hint = suggest(function, FUNCTION_NAMES, "functions")
            if is_a_name:
                hint = f"For a product, write {tree.text}*(...)."
            raise self._mistake(tree, f"unknown function '{tree.text}'", hint)
        wanted = _BINDERS[function] if function in _BINDERS else _FUNCTIONS[function][0]
        if wanted not in (None, len(arguments)):
            comma = "If one of the commas is a decimal comma, write a point." if len(arguments) > (wanted or 0) else ""
            raise self._mistake(tree, f"{function} takes {wanted} argument(s), not {len(arguments)}", comma)
        if wanted is None and (comma_decimal := re.search(r"(?<![\w.])0,\d", self.source[tree.position :])):
            position = tree.position + comma_decimal.start()
            if len(arguments) > 2 and any(argument.position == position + 2 for argument in arguments):
                hint = "For a decimal, write a point; for two arguments, put a space after the comma."
                raise mistake(self.source, position, "this comma is ambiguous", hint)
        if function in _OPERATORS:
            limits.check("nesting", 10 * _operator_depth(tree), "ten times the depth of operators within operators")
        if function in _BINDERS:
            return self._binder(function, tree)
        if function == "laplace" and self.scope.lookup("s") is None:
            argument = Reader(self.source, self.scope.with_symbols("s")).number(arguments[1])
            return self._apply(tree, _FUNCTIONS[function][1], self.law_or_number(arguments[0]), argument)
        laws = law_calls.LAW_PLACES.get(function, ())
        given = [self.law_or_number(x) if i in laws else self.number(x) for i, x in enumerate(arguments)]
        return self._apply(tree, _FUNCTIONS[function][1], *given)

    def integral(self, term: sympy.Expr, variable: sympy.Symbol, low: sympy.Expr, high: sympy.Expr) -> sympy.Expr:
        """That of a law over all times is worked out."""
        found = as_transforms(term, variable) if (low, high) == (0, sympy.oo) and not term.has(atoms.Measure) else None
        return sympy.Integral(term, (variable, low, high)) if found is None else found

    def _binder(self, function: str, tree: Syntax) -> sympy.Expr:
        body, index, *rest = tree.children
        if index.kind != "name":
            raise self._mistake(index, f"the second argument of {function} must be a name")
        symbol = sympy.Symbol(index.text)
        inner = Reader(self.source, self.scope.with_symbols(index.text))
        term = inner.number(body)
        if function != "integral" and symbol != atoms.t and index.text in self.scope.names and term.has(atoms.Measure):
            message = f"'{index.text}' is already a name, and a measure does not follow it through {function}(...)"
            raise self._mistake(index, message, "Give the index another name.")
        if function == "rootsum":
            polynomial = inner.number(rest[0])
            if symbol not in polynomial.free_symbols or not polynomial.is_polynomial(symbol):
                raise self._mistake(rest[0], f"rootsum needs a polynomial in {symbol}")
            return atoms.RootSum(term, symbol, polynomial)
        low, high = map(self.number, rest)
        if function == "integral":
            return self.integral(term, symbol, low, high)
        kind = sympy.Sum if function == "sum" else sympy.Product
        return self._apply(tree, guarded.series, kind, term, symbol, low, high)
