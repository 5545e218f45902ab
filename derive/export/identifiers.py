"""Names of a spec as ASCII identifiers that are distinct and that the target language does not reserve."""

import re
import unicodedata
from collections.abc import Callable

_CYRILLIC = (
    "аa бb вv гg ґg дd еe ёyo єye жzh зz иi іi їyi йy кk лl мm нn оo пp рr сs тt уu фf хkh цts чch шsh щshch ъ ыy ь "
    "эe юyu яya"
)
_LATIN = {entry[0]: entry[1:] for entry in _CYRILLIC.split()}
_TRANSLITERATION = str.maketrans(_LATIN | {letter.upper(): latin.capitalize() for letter, latin in _LATIN.items()})
_LONGEST = 56  # MATLAB reads 63 characters, and a number may be added


def ascii_name(name: str) -> str:
    """Transliterated, with underscores for anything else, and starting with a letter."""
    unaccented = unicodedata.normalize("NFKD", name.translate(_TRANSLITERATION)).encode("ascii", "ignore").decode()
    text = "_".join(re.findall("[A-Za-z0-9]+", unaccented))[:_LONGEST]
    return text if text[:1].isalpha() else f"x{text}"


class Identifiers:
    """Hands out the identifiers of one scope."""

    def __init__(self, is_reserved: Callable[[str], bool], taken: frozenset[str] = frozenset()) -> None:
        self.is_reserved = is_reserved
        self.taken = set(taken)

    def new(self, name: str) -> str:
        """An identifier like `name` that is neither reserved nor taken."""
        stem = ascii_name(name)
        candidate, copies = f"{stem}_" if self.is_reserved(stem) else stem, 1
        while candidate in self.taken:
            copies += 1
            candidate = f"{stem}_{copies}"
        self.taken.add(candidate)
        return candidate

    def for_all(self, names: list[str]) -> list[str]:
        """A name that needs no change keeps it, whatever the others turn into."""
        by_need = sorted(range(len(names)), key=lambda i: ascii_name(names[i]) != names[i])
        given = {i: self.new(names[i]) for i in by_need}
        return [given[i] for i in range(len(names))]
