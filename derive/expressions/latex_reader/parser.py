"""What the parsers of formulas and of conditions share: the cursor, brackets, arguments and names."""

from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import replace

from derive import limits
from derive.errors import InputError, shorten
from derive.expressions.latex_reader.alignment import BRACKETS
from derive.expressions.latex_reader.laws import LawSymbol, law_symbol
from derive.expressions.latex_reader.symbols import Vocabulary
from derive.expressions.latex_reader.tokens import ACCENTS, Token
from derive.expressions.notation import Glyph
from derive.expressions.syntax import Syntax, mistake

_SCRIPT_TEXT = {"*": "*", "-": "-", "'": "′", r"\infty": "∞", r"\min": "min", r"\max": "max", "{": "", "}": ""}


class Parser:
    """A cursor over tokens that close with `end`. A subclass gives the grammar, in `expression`."""

    def __init__(self, source: str, tokens: list[Token], vocabulary: Vocabulary) -> None:
        self.source = source
        self.tokens = tokens
        self.vocabulary = vocabulary
        self.index = 0
        self.depth = 0

    @property
    def next(self) -> Token:
        """The token that is yet to be taken."""
        return self.tokens[self.index]

    def kinds(self, count: int) -> tuple[str, ...]:
        """The kinds of the coming tokens; fewer than `count` near the end."""
        return tuple(token.kind for token in self.tokens[self.index : self.index + count])

    def take(self) -> Token:
        """Moves past the next token, but never past `end`."""
        token = self.next
        self.index += token.kind != "end"
        return token

    def mistake(self, token: Token, message: str, hint: str = "") -> InputError:
        """An error that points at `token`."""
        return mistake(self.source, token.start, message, hint)

    def unexpected(self, wanted: str = "") -> InputError:
        """An error for the next token, which stands where `wanted` should."""
        token = self.next
        found = "the formula ends" if token.kind == "end" else f"unexpected '{shorten(token.text, 20)}'"
        hint = "Give one formula; what follows it goes under 'where', 'at' or 'note'." if token.kind in ",;" else ""
        return self.mistake(token, found + (f" where {wanted} should be" if wanted else ""), hint)

    @contextmanager
    def nested(self) -> Iterator[None]:
        """Counts one level towards the limit on nesting."""
        self.depth += 1
        limits.check("nesting", self.depth, "the nesting depth of a formula")
        yield
        self.depth -= 1

    def expression(self) -> Syntax:
        """The longest expression that begins here."""
        raise NotImplementedError

    def whole(self) -> Syntax:
        """An expression that uses up the tokens."""
        tree = self.expression()
        if self.next.kind != "end":
            raise self.unexpected()
        return tree

    def bracketed(self) -> Syntax:
        """The expression between the next token and its closing partner."""
        opening = self.take()
        inner = self.expression()
        self.close(opening)
        return inner

    def close(self, opening: Token) -> None:
        """Takes the bracket that matches `opening`."""
        if self.next.kind == "end":
            raise self.mistake(opening, f"'{opening.text}' is never closed")
        closing = BRACKETS.get(opening.kind, opening.kind)
        if self.next.kind != closing:
            raise self.unexpected(f"'{closing}'")
        self.take()

    def end_of_argument(self, start: int) -> int:
        """The place after the one token, or the group in braces, that begins at `start`."""
        depth = 0
        for i in range(start, len(self.tokens) - 1):
            depth += (self.tokens[i].kind == "{") - (self.tokens[i].kind == "}")
            if depth <= 0:
                return i + 1
        if depth:
            raise self.mistake(self.tokens[start], "'{' is never closed")
        raise self.mistake(self.tokens[start], "the formula ends where an argument should be")

    def end_of_brackets(self, start: int) -> int:
        """The place after the token at `start` and, if that opens a bracket of any kind, after all that it holds."""
        depth = 0
        for i in range(start, len(self.tokens) - 1):
            depth += (self.tokens[i].kind in BRACKETS) - (self.tokens[i].kind in BRACKETS.values())
            if depth <= 0:
                return i + 1
        return len(self.tokens) - 1

    def text_of(self, start: int, end: int) -> str:
        """These tokens as they look in print, without braces."""
        return "".join(_SCRIPT_TEXT.get(token.kind, token.text) for token in self.tokens[start:end])

    def law_at(self, index: int) -> LawSymbol | None:
        """What belongs to a law, such as g^*(s), if it begins at this token."""
        return law_symbol(self.tokens, index, self.vocabulary)

    def of_law(self, symbol: LawSymbol) -> Syntax:
        """Takes that symbol with its argument."""
        token, self.index = self.next, symbol.end
        tree = symbol.applied(token.start, None if symbol.meaning == "moment" else self.bracketed())
        if symbol.is_open:
            self.close(token._replace(kind="{", text="{"))
        return tree

    def starts_name(self) -> bool:
        """At a letter, or at letters in braces or under an accent that a subscript or the accent belongs to."""
        if self.next.kind == "letter":
            return True
        if self.next.kind != "{" and self.next.kind not in ACCENTS:
            return False
        start = self.index + (self.next.kind in ACCENTS)
        end = self.end_of_argument(start)
        letters_only = all(token.kind in ("letter", "{", "}") for token in self.tokens[start:end])
        return letters_only and (self.next.kind in ACCENTS or self.tokens[end].kind == "_")

    def _glyph(self) -> tuple[Glyph, int]:
        """A run of letters with its subscript, and the end of its superscript, which is left: it may be a power."""
        accent = ACCENTS[self.take().kind] if self.next.kind in ACCENTS else ""
        start = self.index
        self.index = self.end_of_argument(start)
        if self.tokens[start].kind == "letter" and not accent:
            while self.next.kind in ("letter", "digit") and not self.next.gap and not self.law_at(self.index):
                self.take()
        glyph = Glyph(self.text_of(start, self.index), accent=accent)
        after = self._end_of_superscript(self.index)
        if self.tokens[after].kind == "_":
            end = self.end_of_argument(after + 1)
            if self.tokens[after + 1].kind == self.tokens[end].kind == "digit" and not self.tokens[end].gap:
                raise self.mistake(self.tokens[end], "only one digit is in this subscript", "Put it in braces.")
            glyph = replace(glyph, sub=self.text_of(after + 1, end))
            # x^2_1 becomes x_1^2.
            self.tokens[self.index : end] = self.tokens[after:end] + self.tokens[self.index : after]
            self.index += end - after
        end = self._end_of_superscript(self.index)
        return replace(glyph, sup=self.text_of(self.index + (self.next.kind == "^"), end)), end

    def _end_of_superscript(self, start: int) -> int:
        if self.tokens[start].kind == "^":
            return self.end_of_argument(start + 1)
        while self.tokens[start].kind == "'":
            start += 1
        return start

    def names(self, undeclared: dict[str, str]) -> list[Syntax]:
        """The names in a run of letters, such as `NQ` or `PaPp`. `undeclared` are letters that need no declaring."""
        first = self.next
        glyph, after_superscript = self._glyph()

        def last_meanings(base: str) -> list[tuple[str, bool]]:
            raised = self.vocabulary.meanings(replace(glyph, base=base)) if glyph.sup else []
            bare = self.vocabulary.meanings(replace(glyph, base=base, sup=""))
            if not bare and not glyph.sub and not glyph.accent and base in undeclared:
                bare = [undeclared[base]]
            could_be_power = glyph.sup.isdigit() or bool(self.vocabulary.meanings(Glyph(glyph.sup)))
            return [(name, True) for name in raised] + [(name, False) for name in bare if could_be_power or not raised]

        letters = glyph.base
        if not letters:
            raise self.mistake(first, "a symbol is missing here")
        limits.check("nesting", len(letters), "the length of a run of letters")
        # Up to two readings of each beginning of the run; two already make it ambiguous.
        readings: list[list[tuple[str, ...]]] = [[()]]
        whole: list[tuple[tuple[str, ...], bool]] = []
        for end in range(1, len(letters) + 1):
            readings.append([])
            for start in range(max(0, end - self.vocabulary.longest), end if not glyph.accent else 1):
                piece = letters[start:end]
                if end == len(letters):
                    whole += [((*r, name), up) for r in readings[start] for name, up in last_meanings(piece)]
                else:
                    known = self.vocabulary.meanings(Glyph(piece))
                    if not known and piece in undeclared:
                        known = [undeclared[piece]]
                    readings[end] = [*readings[end], *((*r, name) for r in readings[start] for name in known)][:2]
        if not whole:
            understood = max(i for i in range(len(letters)) if readings[i])
            raise self.unknown(first, replace(glyph, base=letters[understood:]), letters)
        if len(whole) > 1:
            one, other = ("*".join(names) for names, _ in whole[:2])
            hint = r"Part the factors with \cdot, or give the parameters distinct 'latex' keys."
            raise self.mistake(first, f"this could be read as {one} or as {other}", hint)
        if whole[0][1]:
            self.index = after_superscript
        return [Syntax("name", first.start, name) for name in whole[0][0]]

    def unknown(self, token: Token, glyph: Glyph, letters: str) -> InputError:
        """An error for a `glyph`, in the run of `letters`, that stands for no name."""
        if glyph.base[:1].isdigit():
            hint = r"Write a subscript with _, a power with ^, or a product with \cdot."
            return self.mistake(token, f"the number after a letter in '{shorten(letters, 20)}' is ambiguous", hint)
        shown = shorten(glyph.base + (f"_{{{glyph.sub}}}" if glyph.sub else ""), 30)
        accent = f" with a {glyph.accent}" if glyph.accent else ""
        return self.mistake(token, f"unknown symbol '{shown}'{accent}", self.vocabulary.hint(glyph))
