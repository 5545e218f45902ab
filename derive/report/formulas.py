"""Fitting equations to the line: break them at their operators, and give a name to whatever cannot be broken."""

from collections import Counter
from collections.abc import Callable, Sequence, Set
from dataclasses import dataclass, field, replace
from operator import methodcaller

import sympy
from sympy.core.function import AppliedUndef

from derive.algebra.balls.evaluation import Value
from derive.analysis.explain.steps import Equation
from derive.expressions.atoms import Measure, Quantity, RootSum, Substituted
from derive.expressions.display import Spelling
from derive.expressions.ordering import is_laplace_variable, is_negative, signed_terms, split_fraction
from derive.expressions.plain import CONNECTIVES, condition_key
from derive.expressions.typeset import Typesetter
from derive.report.document import Display, Line, Wrapping
from derive.report.rounding import as_decimal, rounded
from derive.report.ruler import Ruler

_NUMBER_ROOM = 3.2  # em, for "(123)" and a space
_INDENT = 1.0
_WIDEST_ALIGNED = 0.45  # the share of the line that a left side may take


@dataclass(frozen=True)
class Piece:
    """A stretch of maths that is not broken."""

    spell: Spelling
    width: float


def joined(pieces: Sequence[Piece | Spelling]) -> Spelling:
    """One after another."""
    parts = [piece.spell if isinstance(piece, Piece) else piece for piece in pieces]
    return lambda out: " ".join(part(out) for part in parts)


def sign(name: str) -> Spelling:
    """An operator, relation or space, by its name in `Typesetter.sign`."""
    return lambda out: out.sign(name)


def spelled(node: sympy.Basic) -> Spelling:
    """An expression, for whichever typesetter is given later."""
    return lambda out: out(node)


def flat(spelling: Spelling) -> Spelling:
    """The same with slashes for fractions, as in running text."""

    def spell(out: Typesetter) -> str:
        with out.flat():
            return spelling(out)

    return spell


@dataclass
class Fitter:
    """Names are unique in the document. `reused` collects the labels of earlier definitions that were needed again.

    If the page is `flowing`, lines are left for the writer to break, and `line` only limits what cannot be broken.
    """

    ruler: Ruler
    line: float
    taken: set[str]
    digits: int
    unit: Callable[[str], Spelling]
    flowing: bool = False
    names: dict[sympy.Basic, sympy.Symbol] = field(default_factory=dict)
    pending: list[Equation] = field(default_factory=list)
    reused: dict[sympy.Symbol, str] = field(default_factory=dict)
    _bound: set[sympy.Symbol] = field(default_factory=set)
    _counts: Counter[str] = field(default_factory=Counter)

    @property
    def room(self) -> float:
        """The width in em that a numbered equation may take."""
        return self.line - _NUMBER_ROOM

    def width(self, node: sympy.Basic) -> float:
        """In em, on one line."""
        return self.ruler.measure(spelled(node))

    def _piece(self, *parts: Spelling) -> Piece:
        return Piece(joined(parts), self.ruler.measure(joined(parts)))

    def displays(
        self, equations: Sequence[Equation], ending: str = ".", earlier: Set[sympy.Symbol] = frozenset()
    ) -> list[Display]:
        """The equations, then the definitions of the names that they needed, with a comma between each two.

        If they reuse one of the `earlier` names, the sentence stays open for the words that say where it is defined.
        """
        lefts = (self.width(equation.left) for equation in equations)
        shared = max((width for width in lefts if width <= _WIDEST_ALIGNED * self.room), default=0.0)
        groups = [self._lines(equation, shared) for equation in equations]
        while self.pending:
            groups.append(self._lines(self.pending.pop(0), shared if shared < 3 else 0))
        if ending == "." and not earlier.isdisjoint(self.reused):
            ending = ","
        for group in groups:
            if mark := ending if group is groups[-1] else ",":
                group[-1] = _punctuated(group[-1], mark)
        displays: list[list[Line]] = []
        for group in groups:
            if displays and self._align_well(displays[-1], group):
                displays[-1] += group
            else:
                displays.append(group)
        return [Display(tuple(lines)) for lines in displays]

    def _align_well(self, lines: list[Line], more: list[Line]) -> bool:
        left = max(self.ruler.measure(line.left) if line.left else 0 for line in (*lines, *more))
        return left + max(self.ruler.measure(line.right) for line in (*lines, *more)) <= self.room

    def _lines(self, equation: Equation, shared_left: float) -> list[Line]:
        left = self.width(equation.left)
        hanging = left > _WIDEST_ALIGNED * self.room  # then the sides start under the left side, not beside it
        room = self.room - (_INDENT if hanging else max(left, shared_left)) - 0.3
        sides = (equation.right, *equation.also)
        shown = [side for side in sides if not (isinstance(side, Substituted) and self.width(side) > room - 1.4)]
        runs = [self._side(side, equation, room) for side in shown]
        if max(left, shared_left) + sum(piece.width for run in runs for piece in run) <= self.room - 0.3:
            return [Line(spelled(equation.left), joined([piece for run in runs for piece in run]), equation.label)]
        if self.flowing:
            runs = [self.pieces(equation.left, self.room - _INDENT - 1), *runs] if hanging else runs
            right = Wrapping(tuple(tuple(piece.spell for piece in run) for run in runs))
            return [Line(None if hanging else spelled(equation.left), right, equation.label)]
        rows = in_rows(runs, room)
        if hanging:
            first = in_rows([self.pieces(equation.left, self.room - _INDENT - 1)], self.room - _INDENT)
            indented = (joined([sign("indent"), row]) for row in (*first[1:], *rows))
            lines = [Line(None, first[0]), *(Line(None, row) for row in indented)]
        else:
            lines = [Line(None if i else spelled(equation.left), row) for i, row in enumerate(rows)]
        return [*lines[:-1], replace(lines[-1], label=equation.label)]

    def _side(self, side: sympy.Basic | Value, equation: Equation, room: float) -> list[Piece]:
        side = as_decimal(side)
        if isinstance(side, Value):
            number = rounded(side, self.digits)
            unit = [self.unit(equation.unit)] if equation.unit else []
            return [self._piece(sign(equation.relation if number.exact else "approx"), number, *unit)]
        self._note_bound(side)
        unnamed = (total for total in side.atoms(RootSum) if total.args[2].is_Add)
        for total in sorted(unnamed, key=str):  # a polynomial is too long to stand under a sum sign
            summand, root, polynomial = total.args
            side = side.xreplace({total: RootSum(summand, root, self.name(polynomial, "chi"))})
        first, *rest = self.pieces(side, room - 1.4)
        return [self._piece(sign(equation.relation or "glue"), first.spell), *rest]

    def pieces(self, node: sympy.Basic, room: float) -> list[Piece]:
        """`node` cut at the places where a line may break, with names in place of what is still too wide."""
        if self.width(node) <= room or isinstance(node, sympy.MatrixBase):
            return [self._piece(spelled(node))]
        inner = room - _INDENT - 1.3
        self._note_bound(node)
        if node.is_Add:
            terms = [("-" if minus else "+", self._narrowed(term, inner)) for minus, term in signed_terms(node)]
            return [self._term(name if i or name == "-" else "", term) for i, (name, term) in enumerate(terms)]
        if node.func in CONNECTIVES:
            parts = [self._narrowed(part, inner - 0.8) for part in sorted(node.args, key=condition_key)]
            return [self._term(CONNECTIVES[node.func] if i else "", part) for i, part in enumerate(parts)]
        if node.is_Mul and not is_negative(node) and not split_fraction(node)[1]:
            return self._factors([self._narrowed(factor, inner - 1.8) for factor in split_fraction(node)[0]], inner)
        if node.is_Integer:
            digits = str(node)
            step = int(2 * inner)
            return [self._piece(methodcaller("digits", digits[i : i + step])) for i in range(0, len(digits), step)]
        return [self._piece(spelled(self._narrowed(node, room)))]

    def _note_bound(self, node: sympy.Basic) -> None:
        binders = node.atoms(RootSum, sympy.Sum, sympy.Product, sympy.Integral)
        self._bound.update(symbol for binder in binders for symbol in binder.bound_symbols)

    def _term(self, operator: str, term: sympy.Basic) -> Piece:
        def operand(out: Typesetter) -> str:
            return out.fenced(out(term)) if term.is_Add or term.func in CONNECTIVES else out(term)

        return self._piece(sign(operator), operand) if operator else self._piece(operand)

    def _factors(self, factors: list[sympy.Expr], room: float) -> list[Piece]:
        runs: list[list[sympy.Expr]] = [[]]
        for factor in factors:
            if runs[-1] and self.ruler.measure(methodcaller("product", [*runs[-1], factor])) > room:
                runs.append([])
            runs[-1].append(factor)
        first, *rest = (methodcaller("product", run) for run in runs)
        return [self._piece(first), *(self._piece(sign("times"), product) for product in rest)]

    def _narrowed(self, node: sympy.Basic, room: float) -> sympy.Basic:
        """`node` with names for its widest parts, until it fits."""
        while self.width(node) > room:
            if node.is_Add or node.func in CONNECTIVES or node.is_Integer:
                return self.name(node, "S")
            above, below = split_fraction(node) if isinstance(node, sympy.Expr) else ([], [])
            parts = [(part, "N" if below else "S") for factor in above or node.args for part in _sums(factor)]
            parts += [(part, "D") for factor in below for part in _sums(factor)]
            widths = {part: self.width(part) for part, _ in parts}
            widest = max(parts, key=lambda pair: widths[pair[0]], default=None)
            if widest and widths[widest[0]] > 3:
                node = _replaced(node, widest[0], self.name(*widest))
            elif len(above) + len(below) > 2 and not below:
                return self.name(node, "S")
            elif below and max(len(above), len(below)) > 1:
                top, bottom = sympy.Mul(*above), sympy.Mul(*below)
                top_is_wider = self.width(top) > self.width(bottom)
                node = self.name(top, "N") / bottom if top_is_wider else top / self.name(bottom, "D")
                return self._narrowed(node, room) if min(self.width(top), self.width(bottom)) > room else node
            else:
                break
        return node

    def name(self, node: sympy.Basic, letter: str) -> sympy.Expr:
        """A part that holds an index, a root or the Laplace variable is named as a function of it."""
        if node in self.names:
            name = self.names[node]
            self.reused[name] = f"name:{name.name}"
            return name
        while True:
            self._counts[letter] += 1
            text = f"{letter}_{self._counts[letter]}"
            if text not in self.taken and text.replace("_", "") not in self.taken:
                break
        self.taken.add(text)
        variables = sorted((x for x in node.free_symbols if x in self._bound or is_laplace_variable(x)), key=str)
        self.names[node] = sympy.Function(text)(*variables) if variables else Quantity(text)
        self.pending.append(Equation(self.names[node], node, label=f"name:{text}"))
        return self.names[node]


def in_rows(runs: list[list[Piece]], room: float) -> list[Spelling]:
    """A side starts a new row unless all of it fits on the present one and that one is not a continuation."""
    rows: list[list[Piece]] = []
    broken = True
    for run in runs:
        if not broken and sum(piece.width for piece in (*rows[-1], *run)) <= room:
            rows[-1] += run
            continue
        rows.append([run[0]])
        broken = False
        for piece in run[1:]:
            if sum(part.width for part in rows[-1]) + piece.width > room:
                rows.append([Piece(sign("indent"), _INDENT)])
                broken = True
            rows[-1].append(piece)
    return [joined(row) for row in rows]


def _punctuated(line: Line, mark: str) -> Line:
    *sides, (*parts, last) = line.sides
    last = joined([last, sign(mark)])
    return replace(line, right=Wrapping((*sides, (*parts, last))) if sides or parts else last)


def _sums(node: sympy.Basic) -> list[sympy.Basic]:
    """The outermost parts that can be given a name and then be broken."""
    if isinstance(node, Measure | Substituted | AppliedUndef | sympy.Tuple):
        return []
    if node.is_Add or node.func in CONNECTIVES or (node.is_Integer and abs(node) > 10**12):
        return [node]
    return [part for argument in node.args for part in _sums(argument)]


def _replaced(node: sympy.Basic, old: sympy.Basic, new: sympy.Symbol) -> sympy.Basic:
    if old.is_Integer and isinstance(node, sympy.Expr):  # it may be hidden in a fraction
        above, below = (sympy.Mul(*(new if x == old else x for x in side)) for side in split_fraction(node))
        if (above / below).has(new):
            return above / below
    changed = node.xreplace({old: new})
    return changed if changed != node else new * (node / old)
