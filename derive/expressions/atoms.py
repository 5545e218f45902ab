"""The SymPy objects that the expression language adds to SymPy's own."""

# mypy: allow-subclassing-any
from __future__ import annotations

from typing import Any

import sympy
from sympy.core.symbol import Str
from sympy.logic.boolalg import BooleanFunction

from derive.measures import MEASURES, MeasureKind

t = sympy.Symbol("t")

_ABSENT = Str("")


class _OfModel(sympy.Basic):
    """Its first two arguments name a model and a measure."""

    @property
    def model(self) -> str:
        return str(self.args[0].name)

    @property
    def measure(self) -> str:
        return str(self.args[1].name)

    @property
    def kind(self) -> MeasureKind:
        return MEASURES[self.measure]


class Measure(_OfModel, sympy.Expr):
    """`model.name`, `model.name(subject)` or either at a time: a value that the analysis fills in.

    A subject is a state or component (`Str`) or a condition on a chain's variables.
    """

    is_commutative = True

    def __new__(cls, model: Any, name: Any, subject: Any = None, time: Any = None) -> Measure:
        name = _text(name)
        if time is None:
            time = t if MEASURES[name.name].is_timed else _ABSENT
        made: Measure = super().__new__(cls, _text(model), name, _ABSENT if subject is None else _text(subject), time)
        return made

    @property
    def subject(self) -> sympy.Basic | None:
        """The state, condition or component that it is about, if any."""
        return None if self.args[2] == _ABSENT else self.args[2]

    @property
    def subjects(self) -> tuple[sympy.Basic, ...]:
        """As they are written: none, one, or the two ends of a transition."""
        if self.subject is None:
            return ()
        return tuple(self.subject.args) if self.kind.subject == "transition" else (self.subject,)

    @property
    def time(self) -> sympy.Expr | None:
        """None in the long run, and for a measure of the lifetime."""
        return None if self.args[3] == _ABSENT else self.args[3]

    @property
    def free_symbols(self) -> set[sympy.Basic]:
        return set() if self.time is None else set(self.time.free_symbols)

    @property
    def is_number(self) -> bool:
        return False

    def at(self, time: sympy.Expr) -> Measure:
        """The same measure at another time."""
        return Measure(self.model, self.measure, self.subject, time)

    def sibling(self, name: str) -> Measure:
        """Another measure of the same model, at the same time if it has one."""
        return Measure(self.model, name, None, self.time if MEASURES[name].is_timed else None)

    @property
    def definition(self) -> sympy.Expr | None:
        """A derived measure in terms of its siblings."""
        defined = self.kind.definition
        if defined is None:
            return None
        return defined.xreplace({sympy.Symbol(name): self.sibling(name) for name in self.kind.parts})

    def _sympystr(self, printer: Any) -> str:
        arguments = ", ".join(str(part) for part in (*self.subjects, self.time) if part is not None)
        return f"{self.model}.{self.measure}" + (f"({arguments})" if arguments else "")


def _text(value: Any) -> Any:
    return Str(value) if isinstance(value, str) else value


class ModelCondition(_OfModel, BooleanFunction):
    """`model.up` or `model.down`, before the analysis fills it in."""

    time = None

    def __new__(cls, model: Any, name: Any) -> ModelCondition:
        made: ModelCondition = sympy.Basic.__new__(cls, _text(model), _text(name))
        return made


class AtLeast(BooleanFunction):
    """`atleast(k, a, b, ...)`: true while at least k of the other arguments are."""

    @classmethod
    def eval(cls, needed: sympy.Expr, *inputs: sympy.Basic) -> sympy.Basic | None:
        if not needed.is_Integer:
            return None
        if sum(item is sympy.true for item in inputs) >= needed:
            return sympy.true
        return sympy.false if sum(item is not sympy.false for item in inputs) < needed else None


class Deferred(sympy.Expr):
    """An operator that waits until the measures in its first argument are formulas."""

    is_commutative = True
    keyword = ""

    @property
    def varied(self) -> tuple[sympy.Expr, ...]:
        """The parameters or ratios that it varies."""
        return (self.args[1],)


class Diff(Deferred):
    """`diff(f, x)`."""

    keyword = "diff"


class Elasticity(Deferred):
    """`elasticity(f, x)`: (x/f) df/dx."""

    keyword = "elasticity"


class Approximation(Deferred):
    """An operator whose result stands for its first argument only roughly."""


class Leading(Approximation):
    """`leading(f, x, y, ...)`: the leading term as several quantities shrink in proportion."""

    keyword = "leading"

    @property
    def varied(self) -> tuple[sympy.Expr, ...]:
        return tuple(self.args[1:])


class Dominant(Approximation):
    """`dominant(f, error)`: the few terms that carry the value of f, to within a relative error."""

    keyword = "dominant"

    @property
    def varied(self) -> tuple[sympy.Expr, ...]:
        return ()


class Series(Approximation):
    """`series(f, x, n)`: the first n non-zero terms of f as x tends to 0. `leading(f, x)` is n = 1."""

    keyword = "series"


class Optimum(Deferred):
    """Where, on a range of a parameter, an expression is least or greatest, or its value there."""

    sense = 1  # the function times this is made least
    is_place = True

    @property
    def free_symbols(self) -> set[sympy.Basic]:
        function, chosen, low, high = self.args
        return set(function.free_symbols - {chosen} | low.free_symbols | high.free_symbols)

    def _xreplace(self, rule: Any) -> tuple[sympy.Basic, bool]:
        """The chosen parameter is bound, so its own value does not enter."""
        if self.args[1] in rule and not rule[self.args[1]].is_Symbol:
            rule = {old: new for old, new in rule.items() if old != self.args[1]}
        made: tuple[sympy.Basic, bool] = super()._xreplace(rule)
        return made


class Argmin(Optimum):
    """`argmin(f, x, low, high)`."""

    keyword = "argmin"


class Argmax(Optimum):
    """`argmax(f, x, low, high)`."""

    keyword = "argmax"
    sense = -1


class Minimum(Optimum):
    """`minimum(f, x, low, high)`."""

    keyword = "minimum"
    is_place = False


class Maximum(Minimum):
    """`maximum(f, x, low, high)`."""

    keyword = "maximum"
    sense = -1


class Laplace(Deferred):
    """`laplace(f, s)`: the integral of exp(-st) f over t > 0."""

    keyword = "laplace"

    @property
    def varied(self) -> tuple[sympy.Expr, ...]:
        return (t,)

    @property
    def free_symbols(self) -> set[sympy.Basic]:
        return set(self.args[0].free_symbols - {t}) | set(self.args[1].free_symbols)


class Rounded(sympy.Expr):
    """`rounded(f, digits)`: f with the parameters' values in, and each constant rounded. Its value is that of f."""

    is_commutative = True


class RootSum(sympy.Expr):
    """`rootsum(f, s, p)`: the sum of f over the roots s of the polynomial p.

    SymPy's own RootSum factors and rewrites its arguments on every substitution, which stalls on symbolic rates.
    """

    is_commutative = True

    @property
    def free_symbols(self) -> set[sympy.Basic]:
        summand, root, polynomial = self.args
        return set(summand.free_symbols | polynomial.free_symbols) - {root}

    @property
    def bound_symbols(self) -> list[sympy.Symbol]:
        """The root, which SymPy must treat as a dummy."""
        return [self.args[1]]

    @property
    def is_number(self) -> bool:
        return not self.free_symbols

    # SymPy's printers would take this class for their own RootSum, which has other fields.
    def _sympystr(self, printer: Any) -> str:
        return str(printer._print(sympy.Function("rootsum")(*self.args)))

    _latex = _sympyrepr = _sympystr

    def _pretty(self, printer: Any) -> Any:
        return printer._print(sympy.Function("rootsum")(*self.args))

    def _eval_subs(self, old: sympy.Basic, new: sympy.Basic) -> sympy.Basic | None:
        return self if old == self.args[1] else None

    def _eval_derivative(self, symbol: sympy.Symbol) -> sympy.Expr:
        summand, root, polynomial = self.args
        root_motion = -polynomial.diff(symbol) / polynomial.diff(root)
        return RootSum(summand.diff(symbol) + summand.diff(root) * root_motion, root, polynomial)

    def _eval_evalf(self, prec: int) -> sympy.Expr | None:
        if self.free_symbols:
            return None
        summand, root, polynomial = self.args
        digits = prec // 3 + 60
        roots = sympy.Poly(polynomial, root).nroots(n=digits, maxsteps=2000)
        return sympy.re(sympy.Add(*(summand.xreplace({root: r}).evalf(digits) for r in roots)))._eval_evalf(prec)


class LargeExponent(sympy.Abs):
    """A positive exponent that SymPy cannot see into, so that a power such as 0.999^(10^14) is never multiplied out.

    Code that does not know this class takes it for the absolute value, which is the same number.
    """

    @classmethod
    def eval(cls, number: sympy.Expr) -> None:
        return None

    def _eval_evalf(self, prec: int) -> sympy.Expr:
        return self.args[0]._eval_evalf(prec)

    def _sympystr(self, printer: Any) -> str:
        return f"({printer._print(self.args[0])})"

    def _latex(self, printer: Any) -> str:
        return str(printer._print(self.args[0]))


class Quantity(sympy.Symbol):
    """A symbol that a derivation introduces, such as `pi_0`. It never equals a parameter of the same name."""


class Numeral(sympy.Symbol):
    """A decimal that is shown as it was written, with its trailing zeros."""


class Line(Quantity):
    """The name of a line of a compact form. It stands before the brackets that hold others, as in a²(3 - 2a)."""


class Substituted(sympy.Expr):
    """A formula to be printed with numbers in place of its symbols. Arguments: the formula and a `sympy.Dict`."""

    is_commutative = True

    def doit(self, **hints: Any) -> sympy.Expr:
        return self.args[0].xreplace(dict(self.args[1]))

    def _sympystr(self, printer: Any) -> str:
        return str(self.doit())


class Shown(sympy.Dummy):
    """Stands in an equation for maths that the user typeset. `spell` takes a `Typesetter`; factors sort by `name`."""

    __slots__ = ("spell",)

    def __new__(cls, spell: Any, name: str = "shown") -> Shown:
        made: Shown = super().__new__(cls, name)
        made.spell = spell
        return made
