"""The language of a report's generated text: its catalogue, its decimal mark, its units and symbols."""

import re
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from pathlib import Path

import yaml

from derive.errors import InputError, Location
from derive.expressions.notation import Glyph, glyph_from_latex
from derive.spec import files


@dataclass(frozen=True)
class Language:
    """Calling it translates a phrase's template. What the catalogue lacks stays English."""

    code: str = "en"
    decimal_mark: str = "."
    phrases: Mapping[str, str] = field(default_factory=dict)
    units: Mapping[str, str] = field(default_factory=dict)
    measures: Mapping[str, Glyph] = field(default_factory=dict)

    def __call__(self, template: str) -> str:
        return self.phrases.get(template, template)

    def unit(self, text: str) -> str:
        """A unit such as `1/h`, with each word in it translated."""
        return re.sub(r"[^\W\d]+", lambda word: self.units.get(word[0], word[0]), text)


def load_language(code: str, template_folders: Sequence[Path]) -> Language:
    """Entries in earlier folders win, so a user's `strings/<code>.yaml` needs only those it changes."""
    merged: dict[str, dict[str, str]] = {"phrases": {}, "units": {}, "symbols": {}}
    for path in (folder / "strings" / f"{code}.yaml" for folder in reversed(template_folders)):
        if path.is_file():
            try:
                catalogue = yaml.load(files.read_text(path), getattr(yaml, "CBaseLoader", yaml.BaseLoader)) or {}
                for section, entries in catalogue.items():
                    merged[section] |= {key: str(text) for key, text in entries.items()}
            except (yaml.YAMLError, KeyError, AttributeError):
                message = "a catalogue is a YAML mapping with the sections 'phrases', 'units' and 'symbols'"
                raise InputError(message, Location(str(path))) from None
    symbols = {measure: glyph_from_latex(text) for measure, text in merged["symbols"].items()}
    return Language(code, "." if code == "en" else ",", merged["phrases"], merged["units"], symbols)
