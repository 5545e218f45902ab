"""A printed generator matrix, or a printed system of Kolmogorov equations."""

import re
from collections.abc import Mapping

import sympy

from derive.errors import InputError, suggest
from derive.expressions import latex_reader, reader
from derive.expressions.atoms import t
from derive.expressions.names import canonical, is_name
from derive.expressions.syntax import mistake
from derive.models.chain import SemiMarkov
from derive.spec.claim import PrintedChain, Written
from derive.spec.claim_formulas import Formulas
from derive.spec.nodes import Node

_NUMBERED = re.compile(r"[Pp](?:\^?\{?(?:'|′|\\prime)\}?|\})?\s*_?\{?\s*([0-9]{1,4})")
_PLAIN_DIGITS = str.maketrans("₀₁₂₃₄₅₆₇₈₉", "0123456789")


def read_printed_chain(fields: Mapping[str, Node], formulas: Formulas) -> PrintedChain:
    """The rates that a claim's `generator` or `kolmogorov` states."""
    models = formulas.spec.models
    model = fields["of"].name()
    if model not in models:
        raise fields["of"].error(f"here 'of' must name a model, not '{model}'", suggest(model, models, "models"))
    if isinstance(models[model], SemiMarkov):
        raise fields["of"].error(f"'{model}' is a semi-Markov model, which has no generator matrix")
    states = tuple(state.name() for state in fields["states"].sequence()) if "states" in fields else ()
    if len(set(states)) < len(states):
        raise fields["states"].error("a state is listed twice")
    absorbing = "absorbing" in fields and fields["absorbing"].flag()
    if "kolmogorov" in fields:
        return _equations(fields["kolmogorov"], model, states, absorbing, formulas)
    rows = _rows(fields["generator"], formulas)
    if not rows or any(len(row) != len(rows) for row in rows):
        hint = "Write a 0 for each empty entry, and a point for a decimal comma."
        raise fields["generator"].error("a generator matrix must be square", hint)
    if states and len(states) != len(rows):
        raise fields["states"].error(f"the matrix has {len(rows)} rows, but 'states' lists {len(states)}")
    rates = {(i, j): entry.meaning for i, row in enumerate(rows) for j, entry in enumerate(row)}
    shape = sympy.ImmutableMatrix([[entry.shape for entry in row] for row in rows])
    return PrintedChain(model, len(rows), rates, (shape,), states, absorbing)


def _rows(node: Node, formulas: Formulas) -> list[list[Written]]:
    if node.items is not None:
        return [[formulas.plain(entry) for entry in row.sequence()] for row in node.items]
    trees = node.read(latex_reader.parse_matrix, formulas.vocabulary())
    return [[node.read(formulas.built, tree) for tree in row] for row in trees]


def _equations(node: Node, model: str, states: tuple[str, ...], absorbing: bool, formulas: Formulas) -> PrintedChain:
    """Probabilities are P or p, with the name of a state or with its number, counted from 0 or from 1."""
    lines = node.one_or_more()
    named = states or formulas.spec.scope.models[model].states
    labels = _possible_labels(lines, named, formulas.spec.scope)
    formulas.names |= {name: sympy.Symbol(name) for name in labels}
    vocabulary = formulas.vocabulary(functions=labels)
    equations = [(line, *sides) for line in lines for sides in line.read(latex_reader.parse_equations, vocabulary)]
    mentioned = [name for _, left, right in equations for name in (left.text, *reader.names_in(right))]
    used = {name: labels[name] for name in mentioned if name in labels}
    if len({name[0] for name in used}) > 1:
        raise node.error("the equations use both P and p", "Use one letter for the probabilities.")
    order = _numbering(node, set(used.values()), states, named)
    if not all(label.isdecimal() for label in order):  # names fix the states; numbers may be the paper's own
        states = order
    place = {sympy.Symbol(name): order.index(label) for name, label in used.items()}
    rates: dict[tuple[int, int], sympy.Expr] = {}
    shapes = []
    for line, left, right in equations:
        with line.placed():
            side = formulas.built(line.text(), right)
            column = place[sympy.Symbol(left.text)]
            if (0, column) in rates:
                raise mistake(line.text(), left.position, f"a second equation for {left.text}")
            coefficients = _coefficients(side.meaning, place, len(order))
        rates |= {(row, column): coefficient for row, coefficient in enumerate(coefficients)}
        functions = {symbol: sympy.Function(symbol.name)(t) for symbol in place}
        derivative = sympy.Derivative(functions[sympy.Symbol(left.text)], t)
        shapes.append(sympy.Eq(derivative, side.shape.xreplace(functions), evaluate=False))
    return PrintedChain(model, len(order), rates, tuple(shapes), states, absorbing)


def _possible_labels(lines: list[Node], named: tuple[str, ...], scope: reader.Scope) -> dict[str, str]:
    """The state that each name such as `P_0` would stand for, unless the spec has taken the name."""
    text = " ".join(line.text() for line in lines).translate(_PLAIN_DIGITS)
    labels = {f"{letter}_{label}": label for label in (*named, *_NUMBERED.findall(text)) for letter in "Pp"}
    return {name: label for name, label in labels.items() if is_name(name) and scope.lookup(canonical(name)) is None}


def _numbering(node: Node, used: set[str], states: tuple[str, ...], named: tuple[str, ...]) -> tuple[str, ...]:
    """The paper's label for each state, in its order."""
    numbered = all(label.isdecimal() for label in named)
    if used <= set(named) and not (states and numbered):
        return tuple(sorted(named, key=int)) if numbered else named
    if not all(label.isdecimal() for label in used):
        raise node.error("the equations mix the names of states with numbers", "Use the one or the other.")
    first = 0 if "0" in used else 1
    last = max(map(int, used))
    if states and last - first + 1 != len(states):
        message = f"the equations number the states from {first} to {last}, but 'states' lists {len(states)}"
        raise node.error(message, "List every state, in the order of the paper's numbers.")
    return tuple(map(str, range(first, last + 1)))


def _coefficients(side: sympy.Expr, place: Mapping[sympy.Symbol, int], order: int) -> list[sympy.Expr]:
    """The factor of each probability. They sum to 1, so a term without any counts towards them all."""
    constant = side.xreplace(dict.fromkeys(place, sympy.S.Zero))
    coefficients = [constant] * order
    for symbol, row in place.items():
        slope = side.diff(symbol)
        if slope.free_symbols & place.keys() or constant.has(sympy.nan, sympy.zoo):
            raise InputError(f"the equation is not linear in {symbol}")
        coefficients[row] += slope
    return coefficients
