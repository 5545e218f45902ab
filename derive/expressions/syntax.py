"""Text of the expression language to a syntax tree. Nothing here knows what a name means."""

from __future__ import annotations

import re
from decimal import Decimal
from fractions import Fraction
from typing import NamedTuple

from derive import limits
from derive.errors import InputError, shorten
from derive.expressions.names import NAME, OPERATOR_WORDS, SUPERSCRIPT_DIGITS, canonical


class Syntax(NamedTuple):
    """One node. `kind` is `number`, `name`, `call`, `measure`, `neg`, `inverse`, or an operator such as `+` or `and`.

    `text` is a number's digits, a name, a function's name, or `model.measure`.
    """

    kind: str
    position: int
    text: str = ""
    children: tuple[Syntax, ...] = ()


class _Token(NamedTuple):
    kind: str
    text: str
    start: int
    end: int


_TOKEN = re.compile(
    rf"""(?P<space>[\s\u200b\u2060\ufeff]+)
    |(?P<number>(?:[0-9]+(?:\.(?!\.)[0-9]*)?|\.[0-9]+)(?:[eE][-+−–]?[0-9]+)?)
    |(?P<name>{NAME})
    |(?P<quoted>"[^"]+"|'[^']+')
    |(?P<superscript>[⁻⁺]?[{SUPERSCRIPT_DIGITS}]+)
    |(?P<operator>\*\*|<=|>=|==|!=|&&|\|\||[-+*/^(),.<>=−–·⋅∙×∗÷≤≥≠∧∨¬&|√%])""",
    re.VERBOSE,
)
_SYNONYMS = {"**": "^", "=": "==", "≤": "<=", "≥": ">=", "≠": "!=", "÷": "/", "¬": "not"}
_SYNONYMS |= dict.fromkeys("−–", "-") | dict.fromkeys("·⋅∙×∗", "*")
_SYNONYMS |= dict.fromkeys(("∧", "&", "&&"), "and") | dict.fromkeys(("∨", "|", "||"), "or")
_PLAIN_DIGITS = str.maketrans(SUPERSCRIPT_DIGITS + "⁻⁺−–", "0123456789-+--")
COMPARISONS = ("<", "<=", ">", ">=", "==", "!=")
_BINDING = {"or": 1, "xor": 2, "and": 3, **dict.fromkeys(COMPARISONS, 5), "+": 6, "-": 6, "*": 7, "/": 7}
_NOT, _PRODUCT = 4, 7
_ALWAYS_READ = 10_000  # tokens; a low limit on terms is meant for results
_STRAY_HINTS = {
    "!": "Write factorial(n) or 'not a'.",
    "\\": "This is the plain language; LaTeX goes under a claim's 'latex' key.",
    **dict.fromkeys("[]{}", "Only round brackets group."),
}


def mistake(source: str, position: int, message: str, hint: str = "") -> InputError:
    """An error that quotes `source` around `position`."""
    start = max(0, position - 40)
    shown = ("…" if start else "") + shorten(source[start:], 80)
    return InputError(f"{message} at position {position + 1} of '{shown}'", hint=hint)


def ambiguous_quotient(source: str, position: int) -> InputError:
    """The error for `1/2x`."""
    return mistake(source, position, "a product without * after / is ambiguous", "Write 1/(2*x) or (1/2)*x.")


def exact_number(text: str) -> Fraction:
    """A decimal such as `1.5e-3`, unrounded and within the limit on digits."""
    mantissa, _, exponent = text.lower().partition("e")
    size = len(mantissa) + (abs(int(exponent or 0)) if len(exponent) < 20 else float("inf"))
    limits.check("digits", size, f"the number of digits in {shorten(text, 30)}")
    return Fraction(Decimal(text))  # unlike int(), Decimal has no cap on the length of its input


def parse(source: str) -> Syntax:
    """The tree of a whole expression; text that is left over is an error."""
    parser = _Parser(source)
    tree = parser.expression(0)
    if parser.next.kind != "end":
        raise parser.unexpected()
    return tree


def _tokens(source: str) -> list[_Token]:
    tokens = []
    position, most = 0, limits.current().terms
    while position < len(source):
        match = _TOKEN.match(source, position)
        if not match:
            stray = source[position]
            raise mistake(source, position, f"unexpected character {stray!r}", _STRAY_HINTS.get(stray, ""))
        kind, text = str(match.lastgroup), match.group()
        if kind == "operator":
            kind = _SYNONYMS.get(text, text)
        elif kind == "name":
            kind, text = (text.casefold(), text) if text.casefold() in OPERATOR_WORDS else ("name", canonical(text))
        elif kind == "quoted":
            kind, text = "name", canonical(text[1:-1])
        elif kind in ("number", "superscript"):
            text = text.translate(_PLAIN_DIGITS)
        if kind != "space":
            tokens.append(_Token(kind, text, position, match.end()))
        if len(tokens) > max(most, _ALWAYS_READ):
            raise limits.exceeded("terms", "the length of an expression")
        position = match.end()
    return [*tokens, _Token("end", "", position, position)]


class _Parser:
    """Precedence climbing. Sums, products and connectives are flat, so a long formula does not recurse."""

    def __init__(self, source: str) -> None:
        self.source = source
        self.tokens = _tokens(source)
        self.index = 0
        self.depth = 0

    @property
    def next(self) -> _Token:
        return self.tokens[self.index]

    def take(self) -> _Token:
        self.index += 1
        return self.tokens[self.index - 1]

    def unexpected(self, wanted: str = "") -> InputError:
        token, before = self.next, self.tokens[max(self.index - 1, 0)]
        hint = ""
        if "%" in (token.kind, before.kind):
            hint = "A percent sign follows a number, as in 99.9%. There is no remainder operator."
        elif token.kind == "," and before.kind == "number":
            hint = "If that is a decimal comma, write a point: 0.5."
        elif token.kind in ("name", "number", "(") and self.index:
            hint = "An operator is missing; write * for a product."
        found = "the expression ends" if token.kind == "end" else f"unexpected '{shorten(token.text, 20)}'"
        return mistake(self.source, token.start, found + (f" where {wanted} should be" if wanted else ""), hint)

    def expression(self, floor: int) -> Syntax:
        left = self.signed(floor)
        while (binding := _BINDING.get(self.next.kind, 0)) > floor:
            left = self.comparisons(left) if self.next.kind in COMPARISONS else self.run(left, binding)
        return left

    def run(self, first: Syntax, binding: int) -> Syntax:
        kind = {"-": "+", "/": "*"}.get(self.next.kind, self.next.kind)
        operands = [first]
        while _BINDING.get(self.next.kind) == binding:
            operator = self.take()
            operand = self.expression(binding)
            if operator.kind == "/" and operand.text == "implicit":
                if [part.kind for part in (*operands, *operand.children)] != ["number", "number", "name"]:
                    raise ambiguous_quotient(self.source, operand.position)
                number, unit = operand.children  # 1/2 d is half a day, if d turns out to be a unit
                operand = Syntax(
                    "*", operand.position, "with unit", (Syntax("inverse", operator.start, "", (number,)), unit)
                )
            elif operator.kind in "-/":
                operand = Syntax("neg" if operator.kind == "-" else "inverse", operator.start, "", (operand,))
            operands.append(operand)
        return Syntax(kind, first.position, "", tuple(operands))

    def comparisons(self, left: Syntax) -> Syntax:
        links = []
        while self.next.kind in COMPARISONS:
            operator = self.take()
            right = self.expression(_BINDING[operator.kind])
            links.append(Syntax(operator.kind, operator.start, "", (left, right)))
            left = right
        return links[0] if len(links) == 1 else Syntax("and", links[0].position, "", tuple(links))

    def signed(self, floor: int, implicit: bool = True) -> Syntax:
        self.depth += 1
        limits.check("nesting", self.depth, "the nesting depth of an expression")
        token = self.next
        if token.kind == "not" and floor <= _NOT:
            self.take()
            tree = Syntax("not", token.start, "", (self.expression(_NOT),))
        elif token.kind in ("-", "+"):
            self.take()
            operand = self.signed(_PRODUCT, implicit)
            marker = operand.text if operand.kind in ("*", "neg") else ""
            tree = Syntax("neg", token.start, marker, (operand,)) if token.kind == "-" else operand
        else:
            tree = self.juxtaposed() if implicit else self.power()
        self.depth -= 1
        return tree

    def juxtaposed(self) -> Syntax:
        """`2λ`, `2(1 + ρ)`, `λ²μ` and `(a + b)(c + d)` are products. Two names in a row are not."""
        factors = [self.power()]
        while self.next.kind in ("name", "(", "√"):
            before = self.tokens[self.index - 1]
            leading_number = len(factors) == 1 and factors[0].kind == "number"
            if not (leading_number or (before.kind in (")", "superscript") and before.end == self.next.start)):
                break
            if factors[-1].kind == "^" and before.kind != "superscript":
                break
            factors.append(self.power())
        return factors[0] if len(factors) == 1 else Syntax("*", factors[0].position, "implicit", tuple(factors))

    def power(self) -> Syntax:
        base = self.atom()
        if self.next.kind == "superscript":
            token = self.take()
            return Syntax("^", token.start, "", (base, Syntax("number", token.start, token.text)))
        if self.next.kind == "^":
            return Syntax("^", self.take().start, "", (base, self.signed(_PRODUCT, implicit=False)))
        return base

    def atom(self) -> Syntax:
        token = self.next
        if token.kind not in ("number", "name", "(", "√"):
            raise self.unexpected("a number, a name or '('")
        if token.kind == "(":
            inner = self.arguments(single=True)[0]
            return inner._replace(text="bracketed") if inner.kind in ("*", "neg") and inner.text else inner
        self.take()
        if token.kind == "number":
            number = Syntax("number", token.start, token.text)
            if self.next.kind != "%":
                return number
            return Syntax("*", token.start, "", (number, Syntax("number", self.take().start, "0.01")))
        if token.kind == "√":
            if self.next.kind != "(":
                raise self.unexpected("'('")
            return Syntax("call", token.start, "sqrt", self.arguments(single=True))
        if self.next.kind == ".":
            self.take()
            if self.next.kind != "name":
                raise self.unexpected("the name of a measure")
            text = f"{token.text}.{self.take().text}"
            return Syntax("measure", token.start, text, self.arguments() if self.next.kind == "(" else ())
        if self.next.kind == "(":
            return Syntax("call", token.start, token.text, self.arguments())
        return Syntax("name", token.start, token.text)

    def arguments(self, single: bool = False) -> tuple[Syntax, ...]:
        opening = self.take()
        found = [self.expression(0)]
        while self.next.kind == "," and not single:
            self.take()
            found.append(self.expression(0))
        if self.next.kind == "end":
            raise mistake(self.source, opening.start, "'(' is never closed")
        if self.next.kind != ")":
            raise self.unexpected("')'")
        self.take()
        return tuple(found)
