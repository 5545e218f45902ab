"""A strict reader of the LaTeX that papers print. It yields the same syntax trees as the plain language.

Whatever could be read in two ways, or is only partly understood, is an error with its position.
"""

from derive.expressions.latex_reader.alignment import formula_tokens, matrix_cells, split_equations
from derive.expressions.latex_reader.arithmetic import NumberParser
from derive.expressions.latex_reader.conditions import ConditionParser
from derive.expressions.latex_reader.symbols import PI, Vocabulary
from derive.expressions.syntax import Syntax

__all__ = ["PI", "Vocabulary", "parse_condition", "parse_equations", "parse_formula", "parse_matrix"]


def parse_formula(source: str, vocabulary: Vocabulary, approximate: bool = False) -> Syntax:
    """A formula with a number for its value. Only an `approximate` one may follow `K \\approx`."""
    return NumberParser(source, formula_tokens(source, approximate), vocabulary).whole()


def parse_condition(source: str, vocabulary: Vocabulary) -> Syntax:
    """A Boolean condition, in which a sum is "or", a product is "and" and an overline is "not"."""
    return ConditionParser(source, formula_tokens(source, approximate=False), vocabulary).whole()


def parse_matrix(source: str, vocabulary: Vocabulary) -> list[list[Syntax]]:
    """The entries of a matrix environment, row by row."""
    return [[NumberParser(source, cell, vocabulary).whole() for cell in row] for row in matrix_cells(source)]


def parse_equations(source: str, vocabulary: Vocabulary) -> list[tuple[Syntax, Syntax]]:
    """For each equation such as `P_0'(t) = ...`, the name that is differentiated and the right side."""
    return [
        (NumberParser(source, left, vocabulary).derivative(), NumberParser(source, right, vocabulary).whole())
        for left, right in split_equations(source)
    ]
