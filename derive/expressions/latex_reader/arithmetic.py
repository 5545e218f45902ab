"""Formulas in LaTeX whose value is a number."""

import re

from derive.expressions.latex_reader.alignment import BRACKETS, ROUNDING
from derive.expressions.latex_reader.parser import Parser
from derive.expressions.latex_reader.symbols import PI
from derive.expressions.latex_reader.tokens import ACCENTS, FUNCTIONS, TEXT_FONTS, Token
from derive.expressions.names import canonical
from derive.expressions.notation import Glyph
from derive.expressions.syntax import Syntax, exact_number, mistake

# The text of a `*` node says how it is printed: `loose` factors, `bracketed`, a `fraction`, or `stacked` by \over.
_EULER, _GAMMA = "<e>", "<gamma>"
_UNDECLARED = {"e": _EULER, "π": PI, "Γ": _GAMMA}
_STRUCTURES = (r"\frac", r"\binom", r"\sqrt", r"\sum", r"\prod", r"\int", r"\infty")
_STARTS = frozenset({"letter", "digit", *BRACKETS, *ACCENTS, *FUNCTIONS, *_STRUCTURES})
_BINDERS = {r"\sum": "sum", r"\prod": "product"}
_ONE = Syntax("number", 0, "1")
_BRACES_HINT = "Braces do not show in print; use brackets."


class NumberParser(Parser):
    """Recursive descent through sums, terms and factors."""

    in_bars = False
    in_list = False

    def expression(self) -> Syntax:
        terms = [self._signed_term()]
        while self.next.kind in ("+", "-"):
            terms.append(self._signed_term())
        total = terms[0] if len(terms) == 1 else Syntax("+", terms[0].position, "", tuple(terms))
        if self.next.kind not in (r"\over", r"\choose"):
            return total
        token = self.take()
        with self.nested():
            below = self.expression()
        if (below.kind, below.text) == ("*", "stacked") or self.next.kind not in ("}", "end"):
            raise self.mistake(token, f"{token.text} needs braces around its two parts")
        stacked = _quotient(total, below) if token.kind == r"\over" else _call("binomial", token, total, below)
        return Syntax("*", token.start, "stacked", (stacked,))

    def _signed_term(self) -> Syntax:
        sign = self.take() if self.next.kind in ("+", "-") else None
        term = _product(self._term())
        return Syntax("neg", sign.start, "", (term,)) if sign and sign.kind == "-" else term

    def _term(self) -> list[Syntax]:
        factors = self._juxtaposed()
        while self.next.kind in ("*", "/"):
            sign = self.take()
            following = self._juxtaposed()
            if sign.kind == "/" and len(following) > 1:
                hint = r"Write \frac{a}{bc} or (a/b)c."
                raise mistake(self.source, following[1].position, "a product after / is ambiguous", hint)
            factors += following if sign.kind == "*" else [Syntax("inverse", sign.start, "", (following[0],))]
        return factors

    def _starts_factor(self) -> bool:
        return self.next.kind in _STARTS or (self.next.kind == "|" and not self.in_bars)

    def _juxtaposed(self) -> list[Syntax]:
        factors = self._factors()
        while self._starts_factor():
            token, before = self.next, self.tokens[self.index - 1]
            if token.gap == 2:
                hint = r"For a product, write \cdot; leave a remark out."
                raise self.mistake(token, "what follows this wide space may not be part of the formula", hint)
            if token.kind == "digit" and before.kind in ("digit", "letter"):
                hint = r"Put a power of several digits in braces, and \cdot before a factor."
                raise self.mistake(token, "this number is ambiguous", hint)
            following = self._factors()
            if token.kind == r"\frac" and factors[-1].kind == "number" and _is_plain_fraction(following[0]):
                hint = r"Write 2\cdot\frac{1}{2} or 2+\frac{1}{2}."
                raise self.mistake(token, "this could be a product or a mixed number", hint)
            factors += following
        return factors

    def _factors(self) -> list[Syntax]:
        """One factor, or the several that a run of letters or a pair of braces holds."""
        with self.nested():
            token = self.next
            if law := self.law_at(self.index):
                found = [self.of_law(law)]
            elif self.starts_name():
                found = self._symbols()
            elif token.kind == "{":
                found = self._word() or self._braced()
            elif token.kind in _BINDERS:
                found = self._binder(self.take())
            elif token.kind == r"\int":
                found = [self._integral(self.take())]
            else:
                found = [self._primary()]
            found[-1] = self._with_postfixes(found[-1])
        if any(factor.text == _GAMMA for factor in found):
            raise self.unknown(token, Glyph("Γ"), "")
        return [_call("exp", token, _ONE) if factor.text == _EULER else factor for factor in found]

    def _with_postfixes(self, base: Syntax) -> Syntax:
        seen = ""
        while self.next.kind in ("^", "!"):
            token = self.take()
            if token.kind in seen or (seen == "^" and token.kind == "!"):
                raise self.mistake(token, f"'{token.kind}' after '{seen[-1]}' is ambiguous", "Add brackets.")
            seen += token.kind
            if base.text in (_GAMMA, _EULER) and (base.text, token.kind) != (_EULER, "^"):
                raise self.mistake(token, f"unexpected '{token.kind}'")
            if token.kind == "!":
                base = _call("factorial", token, base)
                continue
            if self.kinds(2) == ("{", "(") and self.kinds(5)[2:] == ("digit", ")", "}"):
                hint = "For a power, leave the brackets out; for a mark on a symbol, give a parameter this 'latex' key."
                raise self.mistake(token, "a number in brackets could be a power or a mark", hint)
            exponent = self._argument()
            if base.text == "e" and base.kind == "name" and exponent.kind != "number":
                hint = r"Write \exp(...) for the one, or (e)^{...} for the other."
                raise self.mistake(token, "this could be an exponential or a power of the parameter 'e'", hint)
            is_exponential = base.text == _EULER
            base = _call("exp", token, exponent) if is_exponential else Syntax("^", token.start, "", (base, exponent))
        return base

    def _symbols(self) -> list[Syntax]:
        *others, last = self.names(_UNDECLARED)
        argument = self._lone_argument()
        if last.text == _GAMMA and self.next.kind == "(":
            token = self.next
            less_one = Syntax("+", token.start, "", (self.bracketed(), Syntax("neg", token.start, "", (_ONE,))))
            last = _call("factorial", token, less_one)
        elif argument and self.vocabulary.is_declared_with(last.text, argument):
            self.index = self.end_of_brackets(self.index)
        elif self.kinds(3) == ("(", "letter", ")") and self.tokens[self.index + 1].text == "t":
            if last.text not in self.vocabulary.functions:
                hint = r"For a product, write \cdot t; otherwise leave (t) out."
                raise self.mistake(self.next, "this could be a function of t or a product", hint)
            self.index += 3
        elif last.text in self.vocabulary.functions and self.next.kind == "(":
            hint = r"For a product, put \cdot before the bracket."
            message = f"'{last.text}' depends on t, so this could be its argument or a factor"
            raise self.mistake(self.next, message, hint)
        elif argument and last.text not in _UNDECLARED.values() and not self._is_raised_bracket():
            hint = rf"For a product, write \cdot; for a function, give '{last.text}' a 'latex' key with this argument."
            raise self.mistake(self.next, f"this could be a function of {argument} or a product", hint)
        return [*others, last]

    def _lone_argument(self) -> str:
        """What the coming round brackets hold, if it is neither a sum nor a quotient: a product would not need them."""
        if self.next.kind != "(":
            return ""
        end = self.end_of_brackets(self.index) - 1
        is_simple = all(
            token.kind in ("letter", "digit", "_", "^", "{", "}") for token in self.tokens[self.index + 1 : end]
        )
        return self.text_of(self.index + 1, end) if is_simple and self.tokens[end].kind == ")" else ""

    def _is_raised_bracket(self) -> bool:
        return self.tokens[self.end_of_brackets(self.index)].kind in ("^", "!")

    def _word(self) -> list[Syntax]:
        """An upright e, or the one name in \\mathrm{MTTR}. Other words in \\text are prose, and no product."""
        opening, end = self.next, self.end_of_argument(self.index)
        inside = self.tokens[self.index + 1 : end - 1]
        if not inside or any(token.kind != "letter" for token in inside):
            return []
        letters, is_text = self.text_of(self.index, end), opening.font in TEXT_FONTS
        spaced = any(token.gap for token in self.tokens[self.index + 1 : end])
        names = self.vocabulary.meanings(Glyph(letters))
        if letters == "e" and not names:
            names = [_EULER]
        trails = self.index and self.tokens[self.index - 1].kind not in ("+", "-", "*", "/", *BRACKETS)
        if is_text and len(letters) == 1 and trails and (opening.gap or spaced) and self.tokens[end].kind == "end":
            raise self.mistake(opening, f"'{letters}' could be a factor or a unit", r"Put \cdot before a factor.")
        if is_text and len(letters) > 1 and letters.isascii() and (not names or any(x.gap for x in inside[1:])):
            raise self.mistake(opening, "this text is not a name", "Leave remarks and units out.")
        if len(names) != 1 or not (names == [_EULER] or (opening.font and len(letters) > 1 and not spaced)):
            return []
        self.index = end
        return [Syntax("name", opening.start, names[0])]

    def _braced(self) -> list[Syntax]:
        """Braces do not show in print, so they may not change the meaning."""
        opening = self.next
        before = self.tokens[self.index - 1].kind if self.index else "("
        inside = self.index + 1
        inner = self.bracketed()
        loose_sum = inner.kind in ("+", "neg")
        loose_product = inner.kind == "*" and inner.text == "loose"
        if loose_sum and (before not in ("+", "=", *BRACKETS) or self.next.kind in ("*", "/", "^", "!", *_STARTS)):
            raise self.mistake(opening, "a sum in braces is ambiguous", _BRACES_HINT)
        if loose_product:
            divides = any(factor.kind == "inverse" for factor in inner.children)
            if before == "/" or self.next.kind in ("^", "!") or (divides and self._starts_factor()):
                raise self.mistake(opening, "a product in braces is ambiguous", _BRACES_HINT)
        after_number = before == "digit" and self.tokens[inside - 3].kind not in ("^", "_")
        if after_number and self.tokens[inside].kind == "digit":
            raise self.mistake(opening, "two numbers in a row are ambiguous", r"Put \cdot between them.")
        if inner.kind == "number" and self.next.kind == "digit":
            raise self.mistake(self.next, "two numbers in a row are ambiguous", r"Put \cdot between them.")
        return [inner]

    def _primary(self) -> Syntax:
        token = self.next
        if token.kind == "digit" or (self.kinds(2) == (".", "digit") and not self.tokens[self.index + 1].gap):
            return self._number()
        if token.kind in BRACKETS:
            outer, self.in_bars, self.in_list = (self.in_bars, self.in_list), False, False
            inner = self.bracketed()
            self.in_bars, self.in_list = outer
            if token.kind == r"\lceil":
                inner = _negated(_call("floor", token, _negated(inner)))
            elif token.kind == r"\lfloor":
                inner = _call("floor", token, inner)
            return Syntax("*", token.start, "bracketed", (inner,))
        if token.kind == "|" and not self.in_bars:
            self.in_bars = True
            inner = self.bracketed()
            self.in_bars = False
            return _call("abs", token, inner)
        if token.kind in FUNCTIONS:
            return self._function()
        if token.kind in ACCENTS:
            hint = "An overline means 'not' only in a claim about 'up' or 'down'. Write 1 - x for a complement."
            raise self.mistake(token, "an accent over more than a symbol is not understood", hint)
        if token.kind not in _STRUCTURES:
            raise self.unexpected("a number, a symbol or a bracket")
        self.take()
        if token.kind == r"\infty":
            return Syntax("name", token.start, "inf")
        if token.kind == r"\sqrt":
            return self._root(token)
        above, below = self._argument(), self._argument()
        return _quotient(above, below) if token.kind == r"\frac" else _call("binomial", token, above, below)

    def _argument(self) -> Syntax:
        """A group in braces, or else a single token."""
        token = self.next
        if token.kind == "{":
            return self.bracketed()
        if token.kind == "digit":
            return Syntax("number", self.take().start, token.text)
        if token.kind in (r"\frac", r"\infty"):
            with self.nested():
                return self._primary()
        if token.kind != "letter":
            raise self.unexpected("an argument in braces")
        self.take()
        return NumberParser(self.source, [token, Token("end", "", token.start)], self.vocabulary).whole()

    def _root(self, token: Token) -> Syntax:
        degree = self.bracketed() if self.next.kind == "[" else None
        bare = self.next.kind != "{"
        radicand = self._argument()
        if bare and self.next.kind in ("letter", "digit", "_", "^"):
            raise self.mistake(token, "it is not clear where this root ends", "Put the radicand in braces.")
        if degree is None:
            return _call("sqrt", token, radicand)
        return Syntax("^", token.start, "", (radicand, _quotient(_ONE, degree)))

    def _number(self) -> Syntax:
        token = self.next
        text = self._digits()
        mark = self.next
        if mark.kind in (".", ",", "comma") and self.kinds(2)[1:] == ("digit",) and not self.tokens[self.index + 1].gap:
            self.take()
            decimals = self._digits()
            if mark.kind == "," and self.in_list:
                hint = "For a decimal, write a point; for two arguments, put a space after the comma."
                raise self.mistake(mark, "this comma is ambiguous", hint)
            thousands = re.fullmatch(r"[1-9]\d{0,2}", text) and len(decimals) == 3
            if mark.kind != "." and thousands and not self.vocabulary.decimal_comma:
                raise self.mistake(mark, "this comma could mark decimals or thousands", "Write a point, or no mark.")
            text = f"{text}.{decimals}"
        touching_e = self.next.text in ("e", "E") and not self.next.gap
        if touching_e and re.match(r"[eE][-+−]?\d", self.source[self.next.start :]):
            raise self.mistake(self.next, "this could be a power of ten or a product", r"Write 2\cdot 10^{-3}.")
        exact_number(text)
        return Syntax("number", token.start, text)

    def _digits(self) -> str:
        start = self.index
        while self.next.kind == "digit" and (self.index == start or not self.next.gap):
            self.take()
        return self.text_of(start, self.index)

    def _function(self) -> Syntax:
        token = self.take()
        name = token.kind[1:]
        if self.next.kind in ("^", "_"):
            hint = r"Write (\sin x)^2 or \ln x/\ln 2."
            raise self.mistake(self.next, f"a mark on {token.text} is not understood", hint)
        if name in ("min", "max"):
            return _call(name, token, *self._listed())
        bracketed = self.next.kind in BRACKETS and self.next.kind not in ROUNDING
        arguments = [self.bracketed()] if bracketed else self._factors()
        if len(arguments) > 1 or (not bracketed and (self.next.kind == "/" or self._starts_factor())):
            raise self.mistake(token, f"it is not clear where the argument of {token.text} ends", "Add brackets.")
        if self.next.kind in ("^", "!"):
            hint = "Put brackets around the function, or around its whole argument."
            raise self.mistake(self.next, f"this could apply to {token.text} or to its argument", hint)
        if name in ("sinh", "cosh"):
            rising, falling = (_call("exp", token, x) for x in (arguments[0], _negated(arguments[0])))
            both = Syntax("+", token.start, "", (rising, falling if name == "cosh" else _negated(falling)))
            return _quotient(both, Syntax("number", token.start, "2"))
        return _call(name, token, arguments[0])

    def _listed(self) -> list[Syntax]:
        if self.next.kind not in BRACKETS or self.next.kind in ROUNDING:
            raise self.unexpected("'('")
        opening = self.take()
        outer, self.in_list = self.in_list, True
        items = [self.expression()]
        while self.next.kind in (",", ";"):
            self.take()
            items.append(self.expression())
        self.in_list = outer
        self.close(opening)
        return items

    def _binder(self, token: Token) -> list[Syntax]:
        """A sum or product runs to the end of its term; a product also ends where one without its index begins."""
        index, low, high = self._limits(token)
        outer, self.vocabulary = self.vocabulary, self.vocabulary.with_index(index)
        factors = self._term()
        self.vocabulary = outer
        after: list[Syntax] = []
        while token.kind == r"\prod" and factors[1:] and _is_product(factors[-1]) and not _mentions(factors[-1], index):
            after.insert(0, factors.pop())
        if token.kind == r"\prod" and len(factors) > 1 and not _mentions(factors[-1], index):
            hint = r"Put it before the \prod, or put brackets around all that is multiplied."
            message = "this factor could be inside the product or after it"
            raise mistake(self.source, factors[-1].position, message, hint)
        whole = _call(_BINDERS[token.kind], token, _product(factors), Syntax("name", token.start, index), low, high)
        return [whole, *after]

    def _integral(self, token: Token) -> Syntax:
        """It runs to its differential, such as dx."""
        ends = {}
        while self.next.kind in ("_", "^") and self.next.kind not in ends:
            mark = self.take()
            ends[mark.kind] = self._argument()
        if len(ends) < 2:
            raise self.mistake(token, r"\int needs both limits", r"Write \int_0^T.")
        start, variable = self._differential(token)
        end, law = variable + 1, self.law_at(variable)
        if law:
            variable, end = law.end + 1, law.end + 3
            if law.meaning != "cdf" or [x.kind for x in self.tokens[variable:end]] != ["letter", ")"]:
                raise self.mistake(self.tokens[start], "this differential is not understood", "Write dx or dG(x).")
        name = canonical(self.tokens[variable].text)
        inside = [*self.tokens[self.index : start], Token("end", "", self.tokens[start].start)]
        parser = NumberParser(self.source, inside, self.vocabulary.with_index(name))
        parser.depth, self.index = self.depth, end
        if self.next.kind in ("_", "^", "!"):
            raise self.unexpected()
        body = parser.whole() if len(inside) > 1 else _ONE
        if law:
            weight = law._replace(meaning="pdf").applied(token.start, Syntax("name", token.start, name))
            body = _product([body, weight])
        return _call("integral", token, body, Syntax("name", token.start, name), ends["_"], ends["^"])

    def _differential(self, token: Token) -> tuple[int, int]:
        """The places of the d that closes an integral, and of its variable."""
        i, open_integrals = self.index, 1
        while self.tokens[i].kind not in ("end", *BRACKETS.values()):
            after = self.end_of_brackets(i)
            open_integrals += self.tokens[i].kind == r"\int"
            is_script = self.tokens[i - 1].kind in ("_", "^")
            if self.text_of(i, after) == "d" and self.tokens[after].kind == "letter" and not is_script:
                if self.tokens[i].kind == "letter" and self.vocabulary.meanings(Glyph("d")):
                    hint = r"Write \mathrm{d} for the differential, and d\cdot for the parameter."
                    raise self.mistake(self.tokens[i], "this d could be a differential or a parameter", hint)
                open_integrals -= 1
                if not open_integrals:
                    return i, after
            i = after
        raise self.mistake(token, "this integral has no differential at its end", r"Write \int_0^T f\,dx.")

    def _limits(self, token: Token) -> tuple[str, Syntax, Syntax]:
        index, low, high = "", None, None
        while True:
            if self.next.kind == "^" and high is None:
                self.take()
                bare = self.next.kind == "digit"
                high = self._argument()
                if bare and self.next.kind == "digit" and not self.next.gap:
                    raise self.mistake(self.next, "only one digit is in this limit", "Put it in braces.")
            elif self.kinds(4) == ("_", "{", "letter", "=") and low is None:
                opening, index = self.tokens[self.index + 1], canonical(self.tokens[self.index + 2].text)
                self.index += 4
                low = self.expression()
                self.close(opening)
            elif low is None or high is None:
                raise self.mistake(token, f"{token.text} needs an index and both limits", r"Write \sum_{j=0}^{n}.")
            else:
                return index, low, high

    def derivative(self) -> Syntax:
        """The name in `P_0'(t)`, `\\dot P_0` or `\\frac{dP_0(t)}{dt}`."""
        start = self.next
        text = "".join(token.text if token.kind in ("letter", "digit") else token.kind for token in self.tokens[:-1])
        text = re.sub(r"[{}^]|\(t\)", "", text.replace(r"\partial", "d"))
        forms = (r"(\w+?)'(?:_?(\w+))?", r"(\w+?)_(\w+)'", r"\\dot(\w+?)(?:_(\w+))?", r"\\fracddt(\w+?)(?:_(\w+))?")
        for form in (*forms, r"\\fracd(\w+?)(?:_(\w+))?dt", r"d(\w+?)(?:_(\w+))?/dt"):
            if match := re.fullmatch(form, text):
                base, _, sub = match[1].partition("_")
                glyph = Glyph(base, match[2] or sub)
                if len(names := self.vocabulary.meanings(glyph)) == 1 and names[0] in self.vocabulary.functions:
                    return Syntax("name", start.start, names[0])
        hint = r"Write P_0'(t) or \frac{dP_0(t)}{dt}, with the name or the number of a state."
        raise self.mistake(start, "the left side is not the derivative of a state's probability", hint)


def _call(function: str, token: Token, *arguments: Syntax) -> Syntax:
    return Syntax("call", token.start, function, arguments)


def _negated(tree: Syntax) -> Syntax:
    return Syntax("neg", tree.position, "", (tree,))


def _is_product(tree: Syntax) -> bool:
    """Whether it is a \\prod, or a division by one."""
    inner = tree.children[0] if tree.kind == "inverse" else tree
    return (inner.kind, inner.text) == ("call", "product")


def _product(factors: list[Syntax]) -> Syntax:
    return factors[0] if len(factors) == 1 else Syntax("*", factors[0].position, "loose", tuple(factors))


def _quotient(above: Syntax, below: Syntax) -> Syntax:
    return Syntax("*", above.position, "fraction", (above, Syntax("inverse", below.position, "", (below,))))


def _is_plain_fraction(tree: Syntax) -> bool:
    is_fraction = (tree.kind, tree.text) == ("*", "fraction")
    return is_fraction and tree.children[0].kind == tree.children[1].children[0].kind == "number"


def _mentions(tree: Syntax, name: str) -> bool:
    if tree.kind == "call" and tree.text in (*_BINDERS.values(), "integral") and tree.children[1].text == name:
        return any(_mentions(limit, name) for limit in tree.children[2:])
    return (tree.kind == "name" and tree.text == name) or any(_mentions(child, name) for child in tree.children)
