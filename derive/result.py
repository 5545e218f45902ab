"""The public face of an answer."""

from functools import cached_property
from typing import TYPE_CHECKING, Any

import sympy

from derive import limits
from derive.algebra.symbolic.formula import Formula
from derive.analysis.answer import Answer
from derive.analysis.explain.steps import Step
from derive.expressions.latex import Latex

if TYPE_CHECKING:
    from derive.report.web import WebPage

# No one typesets more, and building the SymPy form of a larger formula takes longer than deriving it did.
_LONGEST_LATEX = 100_000


class _TermByTermSum(sympy.Sum):  # type: ignore[misc]
    """SymPy's `doit` closes an inner sum while its bound is a symbol, and gets partial binomial sums wrong."""

    def doit(self, **hints: object) -> sympy.Expr:
        *inner, (index, low, high) = self.limits
        if not (low.is_Integer and high.is_Integer):
            return self
        term = self.func(self.function, *inner) if inner else self.function
        return sympy.Add(*(term.subs(index, k).doit(**hints) for k in range(int(low), int(high) + 1)))

    def _eval_evalf(self, prec: int) -> sympy.Expr | None:
        total = self.doit()
        return None if total.has(sympy.Sum) else total._evalf(prec)


def _latex(formula: Formula, latex: Latex) -> str:
    if formula.size > _LONGEST_LATEX:
        return rf"\text{{a formula of {formula.size} characters}}"
    return latex(formula.expression) + "".join(rf",\quad {latex(name)} = {latex(body)}" for name, body in formula.where)


class Compact:
    """A result as a short sequence of named quantities. Each name is a parameter, or is defined in `where`."""

    def __init__(self, formula: Formula, latex: Latex) -> None:
        self._formula, self._latex = formula, latex

    @property
    def text(self) -> str:
        """The last line, in the expression language."""
        return self._formula.text

    @property
    def where(self) -> tuple[tuple[str, str], ...]:
        """The lines before it, as names and formulas, in order."""
        return self._formula.where_text

    @cached_property
    def latex(self) -> str:
        """All of it in LaTeX."""
        return _latex(self._formula, self._latex)

    def to_json(self) -> dict[str, Any]:
        """The field `compact` of `derive solve --json`."""
        return {"formula": self.text, "where": [list(pair) for pair in self.where], "latex": self.latex}


class Result:
    """The answer to one expression. It is read-only, and in Jupyter it displays as maths."""

    def __init__(self, expression: str, answer: Answer) -> None:
        self._expression = expression
        self._answer = answer
        self._limits = limits.current()

    @cached_property
    def _formula(self) -> Formula | None:
        with limits.applied(self._limits):
            return self._answer.formula

    @cached_property
    def _compact(self) -> Formula | None:
        with limits.applied(self._limits):
            return self._answer.compact

    @property
    def expression(self) -> str:
        """As it was asked."""
        return self._expression

    @property
    def formula(self) -> sympy.Basic | None:
        """In plain symbols named as the parameters are. None on the numerical route."""
        if self._formula is None:
            return None
        expanded = self._formula.expanded
        if self._formula.where or self._formula.text.count("sum(") < 2:
            return expanded
        nested = any(node.function.has(sympy.Sum) for node in expanded.atoms(sympy.Sum))
        return expanded.replace(sympy.Sum, _TermByTermSum) if nested else expanded

    @property
    def text(self) -> str | None:
        """The formula in the expression language. It may use the names in `where`."""
        return self._formula.text if self._formula else None

    @property
    def where(self) -> tuple[tuple[str, str], ...]:
        """The names that `text` uses beside the parameters, each with its formula, in order."""
        return self._formula.where_text if self._formula else ()

    @property
    def also(self) -> str | None:
        """The formula in the spec's definitions, such as `rho`, if that is simpler."""
        with limits.applied(self._limits):
            return self._answer.alternative.text if self._answer.alternative else None

    @cached_property
    def latex(self) -> str | None:
        """The formula in LaTeX, with its definitions. None on the numerical route."""
        return _latex(self._formula, Latex(self._answer.solver.spec.notation)) if self._formula else None

    @cached_property
    def compact(self) -> Compact | None:
        """The same result, exact and written for a reader. None on the numerical route."""
        return Compact(self._compact, Latex(self._answer.solver.spec.notation)) if self._compact else None

    @property
    def value(self) -> sympy.Expr | None:
        """A SymPy `Float` whose digits are all right, or `oo`. None if a parameter has no value."""
        return None if self._answer.value is None else self._answer.value.to_sympy()

    @property
    def exact(self) -> sympy.Rational | None:
        """The value as a fraction, if it is known to be one."""
        return None if self._answer.value is None else self._answer.value.exact

    @property
    def unit(self) -> str:
        """Such as `h`; empty if there is none."""
        return self._answer.unit

    @property
    def route(self) -> str:
        """`symbolic` or `numerical`."""
        return "symbolic" if self._answer.is_symbolic else "numerical"

    @property
    def method(self) -> str:
        """How it was solved, in words."""
        return "; ".join(map(str, self._answer.methods))

    @property
    def notes(self) -> tuple[str, ...]:
        """What a reader should know, such as where the formula holds."""
        with limits.applied(self._limits):
            return tuple(map(str, self._answer.notes))

    @cached_property
    def steps(self) -> tuple[Step, ...]:
        """The derivation; `str` prints each step."""
        from derive.analysis.explain.answer_steps import steps_of

        with limits.applied(self._limits):
            return steps_of(self._answer)

    @cached_property
    def derivation(self) -> "WebPage":
        """The steps as a report sets them, with figures and numbered equations, for Jupyter to show."""
        from derive.report.web import derivation_page

        with limits.applied(self._limits):
            return derivation_page(self._answer)

    def to_json(self) -> dict[str, Any]:
        """The entry that `derive solve --json` prints."""
        value = self._answer.value
        entry: dict[str, Any] = {"expression": self.expression, "formula": self.text, "latex": self.latex}
        entry |= {"value": None if value is None else value.text(), "unit": self.unit or None, "also": self.also}
        entry |= {"route": self.route, "method": self.method, "notes": list(self.notes)}
        entry["compact"] = self.compact and self.compact.to_json()
        return entry | ({"where": [list(pair) for pair in self.where]} if self.where else {})

    def __str__(self) -> str:
        return self._shown(expand=False)

    def _shown(self, expand: bool) -> str:
        """For the terminal: the compact form, or else the one in `text`."""
        value, formula = self._answer.value, self._formula if expand else self._compact
        with limits.applied(self._limits):
            sides = [formula.text] if formula else []
            if formula and (expand or self._is_one_fraction) and self.also and self.also not in sides:
                sides.append(self.also)
        if value is not None and (number := value.text(15)) not in sides:
            unit = f" {self.unit}" if self.unit else ""
            sides.append(number + unit + ("" if formula else " (numerical)"))
        lines = [self.expression, *(f"  = {side}" for side in sides)]
        lines += [f"  where {name} = {body}" for name, body in (formula.where_text if formula else ())]
        if value is None and isinstance(self._answer.expression, sympy.Expr):
            lines.append(f"  no value: {self._missing()}")
        return "\n".join([*lines, *(f"  note: {note}" for note in self.notes)])

    @property
    def _is_one_fraction(self) -> bool:
        return (
            self._compact is not None
            and not self._compact.where_text
            and not self._answer.solver.is_heavy(self._answer.expression)
        )

    def _missing(self) -> str:
        answer = self._answer
        symbols = (
            answer.compact.symbols if answer.compact else {p.symbol for p in answer.solver.spec.parameters.values()}
        )
        laws = answer.solver.spec.general_laws
        symbols = {*symbols, *answer.expression.free_symbols, *(() if answer.compact else laws)}
        unset = sorted(symbols - answer.values.keys(), key=str)
        names = [f"a form for the law {x}" if x in laws else x.name for x in unset]
        return f"set {', '.join(names) or 'the parameters'} to get one"

    def __repr__(self) -> str:
        return f"<Result {self.expression} = {self._compact.text if self._compact else self._answer.value}>"

    def _repr_latex_(self) -> str:
        latex, value, formula = Latex(self._answer.solver.spec.notation), self._answer.value, self._compact
        is_shown = formula is not None and formula.size <= _LONGEST_LATEX
        text = latex(self._answer.expression)
        if formula is not None:
            text += f" = {latex(formula.expression) if is_shown else _latex(formula, latex)}"
        if value is not None and value.decimal.is_finite():
            text += rf" \approx {latex.decimal(value.rounded(10))}" + (
                rf"\;{latex.text(self.unit)}" if self.unit else ""
            )
        if formula is not None and is_shown and formula.where:
            lines = [
                *(f"{latex(name)} &= {latex(body)}" for name, body in formula.where),
                text.replace(" = ", " &= ", 1),
            ]
            text = r"\begin{aligned}" + r" \\ ".join(lines) + r"\end{aligned}"
        return rf"$\displaystyle {text}$"
