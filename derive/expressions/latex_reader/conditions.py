"""Boolean conditions in LaTeX."""

from derive.expressions.latex_reader.alignment import BRACKETS, ROUNDING
from derive.expressions.latex_reader.parser import Parser
from derive.expressions.syntax import Syntax

_STARTS = ("letter", "digit", r"\bar", r"\not", *BRACKETS)


class ConditionParser(Parser):
    """Reads a sum as "or", a product as "and" and an overline as "not"."""

    def expression(self) -> Syntax:
        terms, signs = [self._conjunction()], set()
        while self.next.kind in ("+", r"\or", r"\xor"):
            signs.add("xor" if self.next.kind == r"\xor" else "or")
            if len(signs) > 1:
                raise self.mistake(self.next, "'or' beside 'xor' is ambiguous", "Add brackets.")
            self.take()
            terms.append(self._conjunction())
        return Syntax(signs.pop(), terms[0].position, "", tuple(terms)) if signs else terms[0]

    def _conjunction(self) -> Syntax:
        factors = self._factors()
        while self.next.kind in ("*", r"\and", *_STARTS):
            if self.next.kind not in _STARTS:
                self.take()
            factors += self._factors()
        return factors[0] if len(factors) == 1 else Syntax("and", factors[0].position, "", tuple(factors))

    def _factors(self) -> list[Syntax]:
        token = self.next
        with self.nested():
            if token.kind == r"\not":
                self.take()
                first, *rest = self._factors()
                return [Syntax("not", token.start, "", (first,)), *rest]
            if token.kind == r"\bar":
                self.take()
                return [Syntax("not", token.start, "", (self._overlined(),))]
            if self.starts_name():
                return self.names({})
            if token.kind in BRACKETS and token.kind not in ROUNDING:
                inner = self.bracketed()
                if token.kind == "{" and inner.kind in ("or", "xor"):
                    raise self.mistake(token, "braces do not show in print, so this is ambiguous", "Use brackets.")
                return [inner]
        if token.text in ("0", "1") and self.kinds(2) != ("digit", "digit"):
            return [Syntax("name", self.take().start, "true" if token.text == "1" else "false")]
        raise self.unexpected("a component or a bracket")

    def _overlined(self) -> Syntax:
        if self.next.kind == "{" and not self.starts_name():
            return self.bracketed()
        token = self.next
        if not self.starts_name():
            raise self.unexpected("a component")
        names = self.names({})
        if len(names) > 1:
            raise self.mistake(token, "it is not clear what the overline covers", "Put that in braces.")
        return names[0]
