"""What surrounds a printed formula: environments, line breaks, the name on its left, punctuation and a tag."""

import re
from collections.abc import Collection

from derive.expressions.latex_reader.tokens import ACCENTS, Token, tokens_of
from derive.expressions.syntax import mistake

BRACKETS = {"(": ")", "[": "]", "{": "}", r"\{": r"\}", r"\lfloor": r"\rfloor", r"\lceil": r"\rceil"}
ROUNDING = (r"\lfloor", r"\lceil")
_BREAK = "\\\\"
_DISPLAYS = ("equation", "displaymath", "align", "aligned", "split", "gather", "gathered", "multline", "eqnarray")
_MATRICES = ("matrix", "pmatrix", "bmatrix", "Bmatrix", "Vmatrix", "smallmatrix", "array")
_OPERATORS = ("+", "-", "*", "=", r"\approx", r"\and", r"\or")
_TAG = re.compile(r"\([A-Z]?\.?\d+(?:\.\d+)*[^\W\d]?\)")


def formula_tokens(source: str, approximate: bool) -> list[Token]:
    """The right side of one formula, on one line. Only an `approximate` one may follow an approximation sign."""
    tokens = _joined(source, _without_environments(source, tokens_of(source), _DISPLAYS))
    relations = [i for i in _outermost(tokens) if tokens[i].kind in ("=", r"\approx")]
    if len(relations) > 1:
        hint = "Make a claim of each side of a chain of equalities."
        raise mistake(source, tokens[relations[1]].start, "a second relation", hint)
    if relations:
        sign = tokens[relations[0]]
        if sign.kind != "=" and not approximate:
            hint = "For an approximation, name the quantity that tends to 0 under 'small'."
            raise mistake(source, sign.start, "this is an approximation, not an equality", hint)
        _check_label(source, tokens[: relations[0]])
        tokens = tokens[relations[0] + 1 :]
    return _ended(_without_trailer(source, tokens), len(source))


def split_equations(source: str) -> list[tuple[list[Token], list[Token]]]:
    """The left and right side of each equation in a system."""
    tokens = _without_environments(source, tokens_of(source), (*_DISPLAYS, "cases", "dcases", "array"))
    if tokens and tokens[0].kind == r"\{" and all(token.kind != r"\}" for token in tokens):
        tokens = tokens[1:]  # the brace on the left of a system
    lines: list[list[Token]] = []
    for line in _split(tokens, _BREAK):
        if not lines or any(token.kind == "=" for token in line):
            lines.append(line)
        elif line:
            lines[-1] += [Token(_BREAK, _BREAK, line[0].start), *line]
    equations = []
    for line in lines:
        sides = _split(_without_trailer(source, _joined(source, line)), "=")
        if len(sides) != 2 or not all(sides):
            hint = r"Write P_0'(t) = ..., with \\ between equations."
            raise mistake(source, line[0].start if line else 0, "an equation needs two sides", hint)
        equations.append((_ended(sides[0], sides[1][0].start), _ended(sides[1], line[-1].start + 1)))
    return equations


def matrix_cells(source: str) -> list[list[list[Token]]]:
    """The tokens of each entry, row by row."""
    tokens = _without_trailer(source, _without_environments(source, tokens_of(source), _DISPLAYS, keep=_MATRICES))
    if equals := [i for i, token in enumerate(tokens) if token.kind == "="]:
        _check_label(source, tokens[: equals[0]])
        tokens = tokens[equals[0] + 1 :]
    if tokens and BRACKETS.get(tokens[0].kind) == tokens[-1].kind:
        tokens = tokens[1:-1]
    if len(tokens) < 2 or (tokens[0].kind, tokens[-1].kind) != ("begin", "finish"):
        hint = r"Write \begin{pmatrix} ... \end{pmatrix} with no factor before it, or give a list of rows."
        raise mistake(source, tokens[0].start if tokens else 0, "this is not a matrix", hint)
    rows = [row for row in _split(tokens[1:-1], _BREAK) if row]
    return [[_ended(cell, (cell or row)[-1].start + 1) for cell in _split(row, "&")] for row in rows]


def _ended(tokens: list[Token], position: int) -> list[Token]:
    return [*tokens, Token("end", "", position)]


def _outermost(tokens: list[Token]) -> list[int]:
    """The places of the tokens that stand in no bracket. An opening bracket counts; its contents do not."""
    places, depth = [], 0
    for i, token in enumerate(tokens):
        if depth <= 0:
            places.append(i)
        depth += (token.kind in BRACKETS) - (token.kind in BRACKETS.values())
    return places


def _split(tokens: list[Token], kind: str) -> list[list[Token]]:
    cuts = [-1, *(i for i in _outermost(tokens) if tokens[i].kind == kind), len(tokens)]
    return [tokens[cuts[i] + 1 : cuts[i + 1]] for i in range(len(cuts) - 1)]


def _without_environments(
    source: str, tokens: list[Token], allowed: Collection[str], keep: Collection[str] = ()
) -> list[Token]:
    opened: list[Token] = []
    for token in tokens:
        if token.kind == "begin":
            if token.text not in (*allowed, *keep):
                raise mistake(source, token.start, f"the environment '{token.text}' is not understood here")
            opened.append(token)
        elif token.kind == "finish" and (not opened or opened.pop().text != token.text):
            raise mistake(source, token.start, f"the environment '{token.text}' was not begun")
    if opened:
        raise mistake(source, opened[-1].start, f"the environment '{opened[-1].text}' is never ended")
    return [token for token in tokens if token.kind not in ("begin", "finish") or token.text in keep]


def _joined(source: str, tokens: list[Token]) -> list[Token]:
    """One line out of several. A sign that is repeated after a break, as some journals have it, counts once."""
    tokens = [token for token in tokens if token.kind != "&"]
    joined: list[Token] = []
    for i, token in enumerate(tokens):
        if token.kind != _BREAK:
            joined.append(token)
        elif joined and i + 1 < len(tokens):
            before, after = joined[-1].kind, tokens[i + 1].kind
            if before not in _OPERATORS and after not in _OPERATORS:
                hint = "Give one formula, and break it only at a sign."
                raise mistake(source, token.start, "a line break with no sign is ambiguous", hint)
            if before == after:
                joined.pop()
    return joined


def _without_trailer(source: str, tokens: list[Token]) -> list[Token]:
    tokens = _without_punctuation(tokens)
    opening = max((i for i, token in enumerate(tokens) if token.kind == "("), default=0)
    if opening and _TAG.fullmatch(tag := "".join(token.text for token in tokens[opening:])):
        before = tokens[opening - 1].kind
        if before in (",", ".", ";") or (tokens[opening].gap == 2 and before not in _OPERATORS):
            return _without_punctuation(tokens[:opening])
        after_factor = before in ("letter", "digit", "!", *BRACKETS.values())
        if after_factor and (tokens[opening].gap or tag[1:-1].isdigit()):
            hint = rf"For a factor, put \cdot before it; for the equation's number, write \tag{{{tag[1:-1]}}}."
            raise mistake(source, tokens[opening].start, f"{tag} could be a factor or the equation's number", hint)
    return tokens


def _without_punctuation(tokens: list[Token]) -> list[Token]:
    """One mark only: three dots say that the formula goes on."""
    return tokens[:-1] if tokens and tokens[-1].kind in (",", ".", ";") else tokens


def _check_label(source: str, tokens: list[Token]) -> None:
    """The left side is dropped, so it must be a bare name such as `K_г` or `R(t)`, and never `1 - K`."""
    marks = {"letter": "a", "digit": "1", "{": "{", "(": "(", "[": "(", "^": "^", "_": "_", "'": "'", "*": "*"}
    marks |= dict.fromkeys(ACCENTS, "~") | {r"\infty": "*"}
    outer = [tokens[i] for i in _outermost(tokens)]
    shape = "".join(" a" if token.gap and token.kind == "letter" else marks.get(token.kind, "?") for token in outer)
    braced_sum = any(token.kind in ("+", "-", "/", r"\frac") for token in tokens) and shape.strip("~ ")[:1] == "{"
    exponent = re.search(r"\^\s*\{?\s*-?\s*\d+\s*(?:\}|$|[(_])", "".join(token.text for token in tokens))
    scaled = shape.lstrip().startswith("aa") and any("α" <= token.text <= "ω" for token in outer[:2])  # as in λT
    if braced_sum or exponent or scaled or not re.fullmatch(r" ?~? ?(?:a[a1]*|\{)(?:[_^] ?[a1{*']|')*\(?", shape):
        hint = "Move what is done to the quantity into 'of', and leave the left side out."
        raise mistake(source, tokens[0].start if tokens else 0, "the left side is more than a name", hint)
