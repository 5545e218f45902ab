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
_GREEK_RUN = re.compile("[\u0386-\u03ce\u1f00-\u1ffc]+")
_MOST_LETTERS_IN_A_SYMBOL = 3


def canonical(name: str) -> str:
    """With Greek symbols spelled out, and subscripts after an underscore. A Greek word stays as it is."""
    if name.isascii():
        return name
    # NFKC turns the micro sign into μ, ϕ into φ and subscript characters into plain ones.
    normal = unicodedata.normalize("NFKC", _SUBSCRIPT_RUN.sub(r"_\1", name))
    return _GREEK_RUN.sub(lambda run: run[0] if _is_word(run[0]) else run[0].translate(_SPELL_OUT), normal)


def _is_word(greek: str) -> bool:
    """Symbols such as βλ are short, and have neither an accent nor a final sigma."""
    return len(greek) > _MOST_LETTERS_IN_A_SYMBOL or (len(greek) > 1 and not GREEK_NAMES.keys() >= set(greek))


def is_name(text: str) -> bool:
    """Whether `text` can stand in an expression without quotes."""
    return bool(_NAME.fullmatch(text)) and text.casefold() not in OPERATOR_WORDS


def fresh(name: str, taken: frozenset[str] | set[str]) -> str:
    """`name`, or a variant of it that is not in `taken`."""
    while name in taken:
        name += "x" if "_" in name else "_x"
    return name
