"""A printed statement, as read from a spec."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import Literal

import sympy

from derive.algebra.balls.evaluation import Values
from derive.errors import Location

Form = Literal[
    "identity", "condition", "number", "rounded", "approximation", "inequality", "generator", "kolmogorov", "ranking"
]


@dataclass(frozen=True)
class Written:
    """`meaning` is in the parameters alone. `shape` is as the author has it, defined names included."""

    meaning: sympy.Basic
    shape: sympy.Basic


@dataclass(frozen=True)
class Printed:
    """A number that stands for all within `slack`, half a unit in its last digit, of `value`."""

    text: str
    value: sympy.Rational
    slack: sympy.Rational


@dataclass(frozen=True)
class PrintedFormula:
    """`template` has a symbol in place of each of the `decimals`."""

    template: sympy.Expr
    decimals: Mapping[sympy.Symbol, Printed]


@dataclass(frozen=True)
class PrintedChain:
    """`rates[i, j]` is the printed entry of the generator, in the paper's numbering; equations may leave some out.

    `states` are the model's names in that numbering, if the claim gives them. `shapes` is the matrix, or the equations.
    """

    model: str
    order: int
    rates: Mapping[tuple[int, int], sympy.Expr]
    shapes: tuple[sympy.Basic, ...]
    states: tuple[str, ...] = ()
    absorbing: bool = False


@dataclass(frozen=True)
class PrintedInterval:
    """`end` is None for the last one, which runs to the end of the range."""

    order: tuple[str, ...]
    end: Printed | None


@dataclass(frozen=True, eq=False)
class Claim:
    """`subject` is what `of` names. `stated` is the formula, or the condition under `holds`.

    `where` gives the shapes of the claim's own names, each in terms of the earlier ones. `family` has the values of
    each member; a claim without `for` has one member with none. `vary` narrows the ranges of parameters.
    `within` bounds the relative error of an approximation. If the names of an identity are too long to write out, they
    stay in the meaning of `stated`, and `lines` has their meanings, each in terms of the earlier ones.
    """

    id: str
    form: Form
    subject: Written | None = None
    stated: Written | None = None
    where: tuple[tuple[sympy.Symbol, sympy.Basic], ...] = ()
    lines: tuple[tuple[sympy.Symbol, sympy.Expr], ...] = ()
    printed: Printed | None = None
    rounded: PrintedFormula | None = None
    within: sympy.Expr | None = None
    small: sympy.Symbol | None = None
    chain: PrintedChain | None = None
    options: Mapping[str, sympy.Expr] = field(default_factory=dict)
    ranking: tuple[PrintedInterval, ...] = ()
    at: Values | None = None
    family: tuple[Values, ...] = ({},)
    vary: Mapping[sympy.Symbol, tuple[sympy.Expr, sympy.Expr]] = field(default_factory=dict)
    source: str = ""
    equation: str = ""
    note: str = ""
    expected_to_fail: bool = False
    location: Location | None = None
