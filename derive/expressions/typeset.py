"""SymPy to typeset maths. This class decides the notation; a subclass only spells it in one markup language."""

from abc import ABC, abstractmethod
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from dataclasses import replace
from decimal import Decimal

import sympy
from sympy.core.function import AppliedUndef
from sympy.core.relational import Relational
from sympy.core.symbol import Str

from derive.expressions import atoms
from derive.expressions.distributions import Cdf, Distribution, OfLaw, Transform
from derive.expressions.law_shapes import Survival, TransformDerivative, as_printed
from derive.expressions.notation import Glyph, LawGlyphs, Notation, default_glyph, law_glyphs
from derive.expressions.ordering import is_negative, is_reciprocal, negated, signed_terms, split_fraction
from derive.expressions.plain import CONNECTIVES, condition_key, digits_of

_BIG_OPERATORS = {sympy.Sum: "sum", sympy.Product: "product", sympy.Integral: "integral"}
# These take all that follows them as their operand.
_RUNS_ON = (*_BIG_OPERATORS, atoms.RootSum)
_FUNCTION_NAMES = {"log": "ln", "Min": "min", "Max": "max", "AtLeast": "atleast", "Rounded": "rounded"}
_FAMILY_NAMES = {"exponential": "Exp", "fixed": "Det", "uniform": "U", "lognormal": "LogN"}


class Typesetter(ABC):
    """Call it with an expression to get its markup. The abstract methods take parts that are already spelled."""

    def __init__(self, notation: Notation | None = None, decimal_mark: str = ".") -> None:
        self.notation = notation or Notation()
        self.decimal_mark = decimal_mark
        self._numbers: dict[sympy.Basic, sympy.Expr] = {}
        self._is_flat = False

    @abstractmethod
    def glyph(self, glyph: Glyph, bold: bool = False) -> str:
        """A symbol with its accent and scripts. Matrices are `bold`."""

    @abstractmethod
    def text(self, words: str) -> str:
        """Upright text, escaped."""

    @abstractmethod
    def sign(self, name: str) -> str:
        """A relation, operator or mark by its name, such as `<=`, `approx`, `cdot`, `thin` or `,`."""

    @abstractmethod
    def digits(self, number: str) -> str:
        """An unsigned decimal number, with the language's decimal mark."""

    @abstractmethod
    def fenced(self, inner: str, kind: str = "()") -> str:
        """`kind` is `()`, `[]`, `{}`, `||` or `floor`."""

    @abstractmethod
    def fraction(self, above: str, below: str) -> str:
        """Stacked, with a rule between."""

    @abstractmethod
    def scripted(self, base: str, sub: str, sup: str) -> str:
        """Either script may be empty."""

    @abstractmethod
    def radical(self, inner: str) -> str:
        """A square root."""

    @abstractmethod
    def overline(self, inner: str) -> str:
        """The bar of a negated condition."""

    @abstractmethod
    def binomial(self, top: str, bottom: str) -> str:
        """Stacked, in round brackets."""

    @abstractmethod
    def big(self, operator: str, below: str, above: str) -> str:
        """The sign of a `sum`, `product` or `integral` with its bounds; either may be empty."""

    @abstractmethod
    def applied(self, function: str, arguments: Sequence[str]) -> str:
        """A function with its arguments in brackets."""

    @abstractmethod
    def matrix(self, rows: Sequence[Sequence[str]]) -> str:
        """A grid of entries in round brackets."""

    def __call__(self, node: sympy.Basic) -> str:
        if isinstance(node, sympy.MatrixBase):
            return self.matrix([[self._entry(entry) for entry in row] for row in node.tolist()])
        if node in self._numbers:
            return self(self._numbers[node])
        node = self._shaped(node)
        if isinstance(node, sympy.MatrixExpr):
            return self._matrix_expression(node)
        if isinstance(node, atoms.Shown):
            return str(node.spell(self))
        if isinstance(node, atoms.Numeral):
            return self.decimal(Decimal(node.name), keep_zeros=True)
        if node.is_Symbol:
            own = isinstance(node, atoms.Quantity)
            return self.glyph(self.notation.generated(node.name) if own else self.notation.glyph(node.name))
        if node.is_Add:
            return " ".join(self.terms(node))
        if isinstance(node, sympy.Expr) and is_negative(node):
            return f"{self.sign('-')} {self.operand(negated(node))}"
        if node.is_Integer:
            return self.digits(digits_of(node.p))
        if node.is_Float:
            return self.decimal(Decimal(str(node)))
        if node.is_Mul or node.is_Rational or is_reciprocal(node):
            return self._quotient(node)
        if node.is_Pow:
            return self._power(node)
        if node.func in CONNECTIVES:
            return " ".join(self.terms(node))
        return self._other(node)

    def _shaped(self, node: sympy.Basic) -> sympy.Basic:
        return node if self._numbers or isinstance(node, sympy.MatrixExpr) else as_printed(node)

    def boxed(self, inner: str) -> str:
        """A part that the reader should look at. Markup without frames has square brackets."""
        return self.fenced(inner, "[]")

    def raised(self, base: str, exponent: str) -> str:
        """With a superscript alone."""
        return self.scripted(base, "", exponent)

    def terms(self, node: sympy.Basic, is_index: bool = False) -> list[str]:
        """A sum or a connective as pieces that each begin with their operator: the places to break a line."""
        if node.func in CONNECTIVES:
            first, *rest = (self._clause(part) for part in sorted(node.args, key=condition_key))
            return [first, *(f"{self.sign(CONNECTIVES[node.func])} {part}" for part in rest)]
        node = self._shaped(node)
        if not node.is_Add:
            return [self(node)]
        pieces: list[str] = []
        for minus, term in signed_terms(node, is_index):
            sign = self.sign("-" if minus else "+")
            pieces.append(f"{sign} {self.operand(term)}" if minus or pieces else self.operand(term))
        return pieces

    def decimal(self, number: Decimal, keep_zeros: bool = False) -> str:
        """Plain from 0.001 to a million, and otherwise with a power of ten."""
        sign = f"{self.sign('-')} " if number < 0 else ""
        number = number.copy_abs()
        plain = not number or Decimal("0.001") <= number <= 1_000_000
        mantissa, _, exponent = f"{number:{'f' if plain else 'e'}}".partition("e")
        mantissa = mantissa.rstrip("0").rstrip(".") if "." in mantissa and not keep_zeros else mantissa
        if plain:
            return sign + self.digits(mantissa)
        power = self.raised("10", self(sympy.Integer(exponent)))
        return sign + (power if mantissa == "1" else f"{self.digits(mantissa)} {self.sign('times')} {power}")

    def operand(self, node: sympy.Expr) -> str:
        """In brackets if it is a sum or is negative."""
        shown = self._shaped(self._numbers.get(node, node))
        return self.fenced(self(node)) if shown.is_Add or is_negative(shown) else self(node)

    def product(self, factors: Sequence[sympy.Expr]) -> str:
        """Factors side by side, with a dot before a digit and a thin space beside a word."""
        pieces: list[str] = []
        for i, factor in enumerate(factors):
            if i and self._starts_with_digit(factor):
                pieces.append(self.sign("cdot"))
            elif i and (self._is_word(factor) or self._is_word(factors[i - 1])):
                pieces.append(self.sign("thin"))
            runs_on = isinstance(factor, _RUNS_ON) and i < len(factors) - 1
            pieces.append(self.fenced(self(factor)) if runs_on else self.operand(factor))
        return " ".join(pieces) or "1"

    def _starts_with_digit(self, factor: sympy.Expr) -> bool:
        if factor.is_Pow and factor.exp == sympy.S.Half:
            return False
        base = factor.args[0] if factor.is_Pow or isinstance(factor, sympy.factorial) else factor
        return bool(base.is_Number or isinstance(base, atoms.Numeral) or base in self._numbers)

    def _is_word(self, factor: sympy.Expr) -> bool:
        base = factor.base if factor.is_Pow else factor
        if base.is_Symbol:
            return len(self.notation.glyph(base.name).base) > 1
        return isinstance(base, atoms.Measure | sympy.Function) and not isinstance(base, AppliedUndef)

    def _quotient(self, node: sympy.Expr) -> str:
        above, below = split_fraction(node)
        if not below:
            return self.product(above)
        after = _after_the_fraction(above, below, self._is_flat)
        above = [factor for factor in above if factor not in after]
        if self._is_flat:
            under = self.product(below)
            is_compound = below[0].is_Mul or isinstance(below[0], _RUNS_ON)
            bare = len(below) == 1 and not is_compound and not split_fraction(below[0])[1]
            fraction = f"{self.product(above)} {self.sign('/')} {under if bare else self.fenced(under)}"
            return f"{self.fenced(fraction)} {self.product(after)}" if after else fraction
        top, bottom = (self(part[0]) if len(part) == 1 else self.product(part) for part in (above, below))
        return self.fraction(top, bottom) + (f" {self.product(after)}" if after else "")

    @contextmanager
    def flat(self) -> Iterator[None]:
        """Fractions are written with a slash, as they are in an exponent or in running text."""
        outer, self._is_flat = self._is_flat, True
        try:
            yield
        finally:
            self._is_flat = outer

    def _script(self, node: sympy.Basic) -> str:
        with self.flat():
            return self._index(node)

    def _index(self, node: sympy.Basic) -> str:
        return " ".join(self.terms(node, is_index=True))

    def _entry(self, node: sympy.Expr) -> str:
        if node.is_Add and all(map(is_negative, node.args)):
            return f"{self.sign('-')} {self.fenced(self(-node))}"
        return self(node)

    def _base(self, node: sympy.Expr) -> str:
        shown = self._shaped(self._numbers.get(node, node))
        if isinstance(shown, OfLaw):
            bare = not isinstance(shown, Transform) or shown.args[2] == 0 or shown.args[1:] == (0, 1)
        elif shown.is_Float:
            bare = bool(0.001 <= shown <= 1_000_000)
        elif shown.is_Symbol:
            bare = not self.notation.glyph(shown.name).sup
        else:
            bare = (shown.is_Integer and shown >= 0) or shown is sympy.pi or isinstance(shown, AppliedUndef)
        return self(node) if bare else self.fenced(self(node))

    def _power(self, node: sympy.Pow) -> str:
        if node.exp == sympy.S.Half:
            return self.radical(self(node.base))
        return self.raised(self._base(node.base), self._script(node.exp))

    def _clause(self, node: sympy.Basic) -> str:
        return self.fenced(self(node)) if node.func in CONNECTIVES else self(node)

    def _matrix_expression(self, node: sympy.MatrixExpr) -> str:
        if isinstance(node, sympy.MatrixSymbol):
            return self.glyph(default_glyph(node.name), bold=True)
        if isinstance(node, sympy.Identity | sympy.ZeroMatrix | sympy.OneMatrix):
            entry = "0" if node.is_ZeroMatrix else "1"
            return self.glyph(Glyph("I" if node.is_Identity else entry), bold=True)
        if isinstance(node, sympy.MatAdd):
            terms = sorted(((is_negative(term), term) for term in node.args), key=lambda pair: pair[0])
            pieces = [f"{self.sign('-')} {self(-x)}" if minus else f"{self.sign('+')} {self(x)}" for minus, x in terms]
            return " ".join(pieces).removeprefix(f"{self.sign('+')} ")
        if isinstance(node, sympy.MatMul):
            return " ".join(self.sign("-") if factor == -1 else self.operand(factor) for factor in node.args)
        return self.raised(self.operand(node.args[0]), self.text("T") if node.is_Transpose else self(node.args[1]))

    def _other(self, node: sympy.Basic) -> str:
        if isinstance(node, atoms.Measure | atoms.ModelCondition):
            glyph = self.glyph(self.notation.measure(node.model, node.measure))
            parts = [*node.subjects, node.time] if isinstance(node, atoms.Measure) else []
            if node.kind.subject == "reward" and isinstance(parts[0], Str):
                symbol, name, parts = self.notation.measure(node.model, node.measure), parts[0], parts[1:]
                glyph = self.glyph(
                    replace(symbol, sub=",".join(filter(None, (name.name.replace("_", "-"), symbol.sub))))
                )
            needless = (None, atoms.t) if node.model in self.notation.timeless else (None,)
            arguments = [self(part) for part in parts if part not in needless]
            return self.applied(glyph, arguments) if arguments else glyph
        if isinstance(node, atoms.Substituted):
            self._numbers = dict(node.args[1])
            try:
                return self(node.args[0])
            finally:
                self._numbers = {}
        if isinstance(node, Distribution):
            return self.law(node)
        if isinstance(node, OfLaw):
            return self._of_law(node)
        if isinstance(node, Str):
            return self.text(self.notation.brief(node.name))
        if isinstance(node, Relational):
            return f"{self(node.lhs)} {self.sign(node.rel_op)} {self(node.rhs)}"
        if isinstance(node, sympy.Not):
            return self.overline(self(node.args[0]))
        if isinstance(node, sympy.Tuple):
            return self.fenced(f"{self.sign(',')} ".join(map(self, node.args)))
        constants = {sympy.true: "1", sympy.false: "0", sympy.E: "e", sympy.I: "i", sympy.oo: self.sign("inf")}
        if node in constants:
            return constants[node]
        return self.glyph(Glyph("π")) if node is sympy.pi else self._operator(node)

    def law(self, law: Distribution) -> str:
        """A general law's letter, or a family with its arguments."""
        if law.family == "general":
            return self.glyph(law_glyphs(law.parameters[0].name, self.notation.laws).cdf)
        if law.family == "mixture":
            share, *laws = law.parameters
            parts = [self.fenced(self(x)) if x.family == "mixture" else self(x) for x in laws]
            first, second = (f"{self.operand(weight)} {self.sign('thin')}" for weight in (share, 1 - share))
            return f"{first} {parts[0]} {self.sign('+')} {second} {parts[1]}"
        head = self.text(_FAMILY_NAMES.get(law.family, law.family.capitalize()))
        with self.flat():
            return self.applied(head, [self(parameter) for parameter in law.parameters])

    def _of_law(self, node: OfLaw) -> str:
        law, argument, *order = node.args
        names = [name for name, declared in self.notation.laws.items() if declared == law]
        name = law.parameters[0].name if law.family == "general" else next(iter(names), "")
        glyphs = law_glyphs(name, self.notation.laws) if name else LawGlyphs(Glyph("F"), Glyph("f"), Glyph("m"))
        glyph = glyphs.cdf if isinstance(node, Cdf | Survival) else glyphs.density
        k = int(order[0]) if order else 0
        if is_moment := isinstance(node, Transform) and argument == 0:
            glyph = glyphs.mean
        elif isinstance(node, Survival):
            glyph = replace(glyph, accent="bar")
        marks = [self.fenced(str(k))] if k > (1 if is_moment else 2) else []
        if order and not is_moment:
            marks = [self.sign("*"), *(marks or [self.glyph(Glyph("′"))] * k)]
        sub = self.glyph(Glyph(glyph.sub)) if name else self.law(law)
        head = self.scripted(self.glyph(replace(glyph, sub="")), sub, " ".join(marks))
        text = head if is_moment else self.applied(head, [self._script(argument)])
        is_minus = k % 2 and not is_moment and not isinstance(node, TransformDerivative)
        return self.fenced(f"{self.sign('-')} {text}") if is_minus else text

    def _operator(self, node: sympy.Basic) -> str:
        if node.func in _BIG_OPERATORS:
            text = self.operand(node.function)
            for index, low, high in node.limits:
                if isinstance(node, sympy.Integral):
                    below, text = self._script(low), f"{text} {self.sign('thin')} {self.text('d')} {self(index)}"
                else:
                    below = f"{self(index)} {self.sign('==')} {self._script(low)}"
                text = f"{self.big(_BIG_OPERATORS[node.func], below, self._script(high))} {text}"
            return text
        if isinstance(node, atoms.RootSum):
            summand, root, polynomial = node.args
            below = f"{self(root)} : {self._script(polynomial)} {self.sign('==')} 0"
            return f"{self.big('sum', below, '')} {self.operand(summand)}"
        if isinstance(node, atoms.Series):
            function, small, terms = node.args
            limit = f"{self._script(small)} {self.sign('to')} 0"
            count = "" if terms == 1 else self.fenced(self(terms))
            return self.scripted(self.fenced(self(function), "[]"), limit, count)
        if isinstance(node, atoms.Leading):
            limit = f"{', '.join(map(self._script, node.varied))} {self.sign('to')} 0"
            return self.scripted(self.fenced(self(node.args[0]), "[]"), limit, "")
        if isinstance(node, atoms.Optimum):
            function, chosen, low, high = node.args
            below, above = (self.sign("<" if end.is_infinite else "<=") for end in (low, high))
            span = f"{self._script(low)} {below} {self._script(chosen)} {above} {self._script(high)}"
            word = self.text("arg " * node.is_place + ("min" if node.sense > 0 else "max"))
            return f"{self.scripted(word, span, '')} {self.sign('thin')} {self.operand(function)}"
        if isinstance(node, atoms.Dominant):
            return f"{self.sign('approx')} {self(node.args[0])}"
        if isinstance(node, atoms.Laplace):
            return self.applied(self.raised(self.fenced(self(node.args[0]), "[]"), "*"), [self(node.args[1])])
        if isinstance(node, atoms.Elasticity):
            head = self.scripted(self.glyph(Glyph("E")), self._script(node.args[1]), "")
            return self.applied(head, [self(node.args[0])])
        if isinstance(node, sympy.Derivative | atoms.Diff):
            ordinary = isinstance(node, sympy.Derivative)
            mark = self.text("d") if ordinary else self.sign("partial")
            variables = node.variables if ordinary else node.args[1:]
            below = " ".join(f"{mark} {self.operand(variable)}" for variable in variables)
            order = self.raised(mark, str(len(variables))) if len(variables) > 1 else mark
            return self.fraction(f"{order} {self.operand(node.args[0])}", below)
        return self._function(node)

    def _function(self, node: sympy.Basic) -> str:
        if isinstance(node, atoms.LargeExponent):
            return self(node.args[0])
        if isinstance(node, sympy.exp):
            return self.raised("e", self._script(node.args[0]))
        if isinstance(node, sympy.factorial):
            if node.args[0].as_numer_denom()[1] != 1:
                return self._function(sympy.gamma(1 + node.args[0], evaluate=False))
            (number,) = node.args
            return (self.fenced(self._index(number)) if number.is_Add else self._base(number)) + self.sign("!")
        arguments = [self(argument) for argument in node.args]
        if isinstance(node, sympy.binomial):
            return self.binomial(*map(self._index, node.args))
        if isinstance(node, sympy.Abs | sympy.floor):
            return self.fenced(arguments[0], "||" if isinstance(node, sympy.Abs) else "floor")
        name = node.keyword if isinstance(node, atoms.Deferred) else node.func.__name__
        if isinstance(node, AppliedUndef):
            # A Laplace transform is named as in `P_0*`.
            glyph = self.notation.generated(name.removesuffix("*"))
            return self.applied(self.glyph(replace(glyph, sup="*" if name.endswith("*") else "")), arguments)
        head = self.glyph(Glyph("Γ")) if name == "gamma" else self.text(_FUNCTION_NAMES.get(name, name))
        return self.applied(head, arguments)


def _after_the_fraction(above: list[sympy.Expr], below: list[sympy.Expr], is_flat: bool) -> list[sympy.Expr]:
    """Exponentials, sums, unknowns and brackets with fractions stand after the fraction that is their coefficient."""
    unknowns = [factor for factor in (*above, *below) if factor.has(atoms.Quantity, AppliedUndef)]

    def trails(factor: sympy.Expr) -> bool:
        if is_flat or isinstance(factor, _RUNS_ON):
            return isinstance(factor, _RUNS_ON)
        if factor.is_Pow and not factor.exp.is_Rational:
            return bool(factor.base.as_numer_denom()[1] != 1)
        if type(factor) is sympy.Add and any(split_fraction(term)[1] for term in factor.args):
            return not any(part.is_Add and any(split_fraction(term)[1] for term in part.args) for part in below)
        if isinstance(factor, sympy.exp | sympy.sin | sympy.cos):
            return factor.has(atoms.t) and not any(part.has(sympy.exp) for part in below)
        is_state = isinstance(factor, AppliedUndef) or (factor.is_Symbol and factor.name.startswith(("pi_", "m_")))
        return is_state and unknowns == [factor] and len(above) > 1

    return [factor for factor in above if trails(factor)]
