"""The steps of a derivation. They hold maths and phrases, never markup: a report only formats them."""

from dataclasses import dataclass
from typing import Literal, TypeAlias

import sympy

from derive.algebra.balls.evaluation import Value, Values
from derive.algebra.symbolic.formula import Formula
from derive.models.chain import Chain, SemiMarkov
from derive.models.system import System
from derive.phrases import Phrase, as_plain_text, joined

# A `str` is user text, a SymPy object is maths, and a `Value` is a number that the report rounds.
Cell: TypeAlias = Phrase | str | int | Value | sympy.Basic
StepKind = Literal["assumptions", "states", "generator", "condition", "equations", "solution", "measure", "numbers"]


def scope_text(sizes: Values) -> str:
    """The same model at another size has other steps, so their keys and labels carry the sizes."""
    return ",".join(f"{symbol}={value}" for symbol, value in sizes.items())


def _side_text(side: sympy.Basic | Value) -> str:
    if isinstance(side, sympy.MatrixBase):
        return "[" + "; ".join(as_plain_text(tuple(row)) for row in side.tolist()) + "]"
    return as_plain_text(side)


def _without_figures(text: Phrase) -> Phrase:
    """A terminal draws nothing, so a sentence that only presents a figure is left out where others remain."""
    sentences = [part for _, part in text.arguments if isinstance(part, Phrase)]
    if text != joined(sentences):
        return text
    return joined([_without_figures(x) for x in sentences if "figure" not in dict(x.arguments)] or sentences)


@dataclass(frozen=True)
class Equation:
    """`left` = `right` = each of `also`. A `Reference` with the same `label` points here.

    The sides are not evaluated against each other. `relation` is `==` or `approx`. A `Value` is a rounded number
    and is followed by `unit`.
    """

    left: sympy.Basic
    right: sympy.Basic | Value
    also: tuple[sympy.Basic | Value, ...] = ()
    label: str = ""
    relation: str = "=="
    unit: str = ""

    def __str__(self) -> str:
        texts = dict.fromkeys(map(_side_text, (self.left, self.right, *self.also)))
        return (" = " if self.relation == "==" else " ≈ ").join(texts) + (f" {self.unit}" if self.unit else "")


@dataclass(frozen=True)
class Table:
    """Rows of cells under a header. A `Reference` with the same `label` points here."""

    caption: Phrase
    header: tuple[Cell, ...]
    rows: tuple[tuple[Cell, ...], ...]
    label: str = ""


@dataclass(frozen=True)
class Diagram:
    """A state graph with its states shown by number, or a system's block diagram, fault tree or network."""

    caption: Phrase
    model: Chain | SemiMarkov | System
    label: str = ""
    in_steps: bool = False  # the chain has the probabilities of one step in place of rates


@dataclass(frozen=True)
class Step:
    """A paragraph, then its equations and exhibits.

    Measures of one model share steps, such as its generator. Those have the same non-empty `key`, and a report shows
    each once. A brief derivation shows only the kinds `assumptions`, `measure` and `numbers`, and the diagrams.
    """

    kind: StepKind
    text: Phrase
    equations: tuple[Equation, ...] = ()
    exhibits: tuple[Table | Diagram, ...] = ()
    key: str = ""
    oversized: tuple[sympy.Basic, Formula] | None = None  # the two sides of a result too large to be an `Equation`

    def __str__(self) -> str:
        lines = [f"    {equation}" for equation in self.equations]
        if self.oversized:
            lines.append(f"    {as_plain_text(self.oversized[0])} = a formula of {self.oversized[1].size:,} characters")
        tables = [
            f"    {' | '.join(map(as_plain_text, row))}"
            for x in self.exhibits
            if isinstance(x, Table)
            for row in (x.header, *x.rows)
        ]
        words = {
            x.label: "the table below" if isinstance(x, Table) else "the diagram in a report" for x in self.exhibits
        }
        text = str(_without_figures(self.text).with_references(lambda reference: words.get(reference.label, reference)))
        return "\n".join([text[:1].upper() + text[1:] if text.startswith("the ") else text, *lines, *tables])
