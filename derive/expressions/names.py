"""Canonical spelling of names: `λ₁` and `lambda_1` are one name."""

import re
import unicodedata

_LETTERS = (
    "alpha beta gamma delta epsilon zeta eta theta iota kappa lambda mu nu xi omicron pi rho sigma tau upsilon phi "
    "chi psi omega"
)
_LOWER = dict(zip(_LETTERS.split(), "αβγδεζηθικλμνξοπρστυφχψω", strict=True))
GREEK = _LOWER | {name.capitalize(): letter.upper() for name, letter in _LOWER.items()}
GREEK_NAMES = {letter: name for name, letter in GREEK.items()}

SUBSCRIPTS = "₀₁₂₃₄₅₆₇₈₉ₐₑₒₓₕₖₗₘₙₚₛₜᵢⱼᵣᵤᵥ"
SUPERSCRIPT_DIGITS = "⁰¹²³⁴⁵⁶⁷⁸⁹"
# Python counts ² as a word character, but here it is a power.
NAME = rf"[^\W\d{SUPERSCRIPT_DIGITS}ⁿ½¼¾₀-₉](?:[^\W{SUPERSCRIPT_DIGITS}ⁿ½¼¾]|[\u0300-\u036f])*"
OPERATOR_WORDS = frozenset({"and", "or", "not", "xor"})
# Cyrillic letters to the Latin ones that they cannot be told from.
LOOK_ALIKES = str.maketrans("аекорсухіАВЕКМНОРСТХІ", "aekopcyxiABEKMHOPCTXI")

_SUBSCRIPT_RUN = re.compile(f"_?([{SUBSCRIPTS}]+)")
_SPELL_OUT = str.maketrans({**GREEK_NAMES, "ς": "sigma"})
_NAME = re.compile(NAME)


def canonical(name: str) -> str:
    """With Greek letters spelled out, and subscripts after an underscore."""
    if name.isascii():
        return name
    # NFKC turns the micro sign into μ, ϕ into φ and subscript characters into plain ones.
    return unicodedata.normalize("NFKC", _SUBSCRIPT_RUN.sub(r"_\1", name)).translate(_SPELL_OUT)


def is_name(text: str) -> bool:
    """Whether `text` can stand in an expression without quotes."""
    return bool(_NAME.fullmatch(text)) and text.casefold() not in OPERATOR_WORDS


def fresh(name: str, taken: frozenset[str] | set[str]) -> str:
    """`name`, or a variant of it that is not in `taken`."""
    while name in taken:
        name += "x" if "_" in name else "_x"
    return name
