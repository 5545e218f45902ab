"""The formulas and numbers in a claim, in the plain language or in LaTeX."""

import re
from collections.abc import Iterable, Mapping
from dataclasses import replace
from decimal import Decimal

import sympy

from derive import limits
from derive.algebra.rational import Field
from derive.errors import InputError, LimitError
from derive.expressions import guarded, latex_reader, reader
from derive.expressions.atoms import Numeral, t
from derive.expressions.syntax import Syntax, exact_number, parse
from derive.expressions.verbatim import VerbatimReader
from derive.measures import MEASURES
from derive.spec.claim import Printed, PrintedFormula, Written
from derive.spec.conditions import in_dependency_order
from derive.spec.nodes import Node
from derive.spec.parameters import check_name
from derive.spec.spec import Spec

_NUMBER = re.compile(
    r"(?P<digits>[-+]?(?:[0-9]+(?:[.,][0-9]*)?|\.[0-9]+))"
    r"(?:e(?P<e>[-+]?[0-9]+)|(?:[*×·⋅x]|\\cdot|\\times)10\^?[({]?(?P<power>[-+]?[0-9]+)[)}]?)?(?P<percent>\\?%)?",
    re.IGNORECASE,
)
_PLAIN_SIGNS = str.maketrans("−–⁻⁰¹²³⁴⁵⁶⁷⁸⁹", "---0123456789", " \u00a0\u202f$")
# SymPy walks a formula as a tree, so one that is longer written out is quicker in its lines.
_LARGEST_WRITTEN_OUT = 2000


class Formulas:
    """Reads the formulas of one claim. `names` starts as the spec's scope, and the claim adds its own."""

    def __init__(self, spec: Spec, names: Mapping[str, sympy.Basic] | None = None) -> None:
        self.spec = spec
        self.names = dict(spec.scope.names if names is None else names)
        self.kept: dict[sympy.Symbol, sympy.Expr] = {}  # the claim's names that are not written out

    def vocabulary(self, functions: Iterable[str] = ()) -> latex_reader.Vocabulary:
        """The names so far, as LaTeX prints them. `functions` may take `(t)`, as those that depend on t may."""
        timed = (name for name, body in self.names.items() if t in body.free_symbols and name != t.name)
        comma = self.spec.language != "en"
        chosen = {name: parameter.glyph for name, parameter in self.spec.parameters.items() if parameter.glyph}
        return latex_reader.Vocabulary(self.names, chosen, (*timed, *functions), comma, self.spec.laws)

    def built(self, source: str, tree: Syntax, wanted: str = "number") -> Written:
        """`wanted` is `number`, `condition` or `any`."""
        scope = replace(self.spec.scope, names={**self.names, latex_reader.PI: sympy.pi})
        meaning = reader.unrounded(getattr(reader.Reader(source, scope), wanted)(tree))
        used = (name for name in reader.names_in(tree) if isinstance(self.names.get(name), sympy.Expr))
        symbols = {name: sympy.Symbol(name) for name in used if name not in self.spec.laws}
        shape = VerbatimReader(source, replace(scope, names={**scope.names, **symbols})).any(tree)
        return Written(meaning, shape)

    def plain(self, node: Node, wanted: str = "number") -> Written:
        """A formula in the expression language."""
        return node.read(self.built, node.read(parse), wanted)

    def latex(self, node: Node, wanted: str = "number", approximate: bool = False) -> Written:
        """A formula as printed. Only an `approximate` one may follow an approximation sign."""
        with node.placed():
            tree = _latex_tree(node, self.vocabulary(), wanted, approximate)
            return self.built(node.text(), tree, wanted)

    def rounded(self, node: Node) -> tuple[Written, PrintedFormula]:
        """A formula in either language, in which each number with a decimal point stands for all that round to it."""
        decimals: dict[sympy.Symbol, Printed] = {}

        def opened(tree: Syntax) -> Syntax:
            if tree.kind != "number" or "." not in tree.text:
                return tree._replace(children=tuple(map(opened, tree.children)))
            symbol = sympy.Symbol(f"decimal {len(decimals) + 1}")
            decimals[symbol] = printed_number(replace(node, scalar=tree.text), self.spec.language)
            return tree._replace(kind="name", text=symbol.name)

        text = node.text()
        with node.placed():
            tree = _latex_tree(node, self.vocabulary(), "number", True) if is_latex(text) else parse(text)
            template = opened(tree)
            with_decimals = Formulas(self.spec, self.names | {symbol.name: symbol for symbol in decimals})
            general = with_decimals.built(text, template)
            shape = general.shape.xreplace({symbol: Numeral(x.text) for symbol, x in decimals.items()})
            return Written(self.built(text, tree).meaning, shape), PrintedFormula(general.meaning, decimals)

    def define(
        self, node: Node, in_latex: bool, wanted: str, may_keep: bool = False
    ) -> tuple[tuple[sympy.Symbol, sympy.Basic], ...]:
        """Adds the names under `where`, and returns their shapes. With `may_keep`, long ones are not written out.

        A definition of the spec may be repeated, as the lines of a compact form do.
        """
        nodes, repeated = {}, {}
        for name, key, value in node.entries():
            if check_name(key, "definition") in self.spec.defines and wanted == "number":
                repeated[name] = key
            elif name in self.names or name == t.name:
                raise key.error(f"'{name}' already has a meaning in this spec", "Choose another name for it here.")
            nodes[name] = value
        self.names |= {name: sympy.Symbol(name) for name in nodes if name not in repeated}
        trees = {}
        for name, value in nodes.items():
            with value.placed():
                is_plain = not in_latex or _names_a_measure(value.scalar or "")
                trees[name] = parse(value.text()) if is_plain else _latex_tree(value, self.vocabulary(), wanted)
        needs = {name: set(reader.names_in(tree)) for name, tree in trees.items()}
        ordered = {name: trees[name] for name in in_dependency_order(needs, nodes, "definitions")}
        keeps = may_keep and _are_long(ordered)
        shapes = []
        sizes: dict[str, int] = {}
        for name, tree in ordered.items():
            with nodes[name].placed():
                sizes[name] = guarded.written_size(tree, {} if keeps else sizes)
                written = self.built(nodes[name].text(), tree, wanted)
            if name in repeated:
                self._check_repeated(name, repeated[name], written.meaning)
                continue
            if keeps:
                self.kept[sympy.Symbol(name)] = written.meaning
            else:
                self.names[name] = written.meaning
            shapes.append((sympy.Symbol(name), written.shape))
        return tuple(shapes)

    def _check_repeated(self, name: str, key: Node, meaning: sympy.Expr) -> None:
        difference = meaning - self.names[name]
        if Field([difference])(difference):
            raise key.error(f"'{name}' already has a meaning in this spec", "Choose another name for it here.")


def _are_long(trees: Mapping[str, Syntax]) -> bool:
    sizes: dict[str, int] = {}
    try:
        with limits.lowered(terms=_LARGEST_WRITTEN_OUT):
            for name, tree in trees.items():
                sizes[name] = guarded.written_size(tree, sizes)
    except LimitError:
        return True
    return False


def is_latex(text: str) -> bool:
    """For a key that takes either language. The plain one has neither backslashes nor braces."""
    return "\\" in text or "{" in text


def _names_a_measure(text: str) -> bool:
    """LaTeX has no way to write `pair.availability`, so such a text is in the plain language."""
    return any(word.casefold() in MEASURES for word in re.findall(r"""[\w"']\.(\w+)""", text))


def _latex_tree(node: Node, vocabulary: latex_reader.Vocabulary, wanted: str, approximate: bool = False) -> Syntax:
    if node.scalar is None:
        raise node.error(f"'{node.key}' must be text", "Put LaTeX in single quotes.")
    if wanted == "condition":
        return latex_reader.parse_condition(node.scalar, vocabulary)
    return latex_reader.parse_formula(node.scalar, vocabulary, approximate)


def printed_number(node: Node, language: str, scale: sympy.Expr = sympy.S.One) -> Printed:
    """Every digit counts, trailing zeros too."""
    match = _NUMBER.fullmatch(node.text().replace("{,}", ",").translate(_PLAIN_SIGNS))
    if not match:
        hint = "Write it like 0.991, 5.9e-10 or 99.1%. An exact value goes under 'equals'."
        raise node.error(f"'{node.text()}' is not a decimal number", hint)
    if language == "en" and re.fullmatch(r"[-+]?[1-9][0-9]{0,2},[0-9]{3}", match["digits"]):
        raise node.error(f"the comma in '{node.text()}' could mark decimals or thousands", "Write a point, or no mark.")
    text = f"{match['digits'].replace(',', '.')}e{match['e'] or match['power'] or 0}"
    with node.placed():
        value = sympy.Rational(*exact_number(text).as_integer_ratio())
        if not scale.is_Rational:
            raise InputError("the unit of this number is not a rational multiple of the time unit")
    scale = scale / (100 if match["percent"] else 1)
    return Printed(node.text(), value * scale, sympy.Integer(10) ** Decimal(text).as_tuple().exponent * scale / 2)
