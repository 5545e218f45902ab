"""The symbols of one document: the author's keep their looks, generated ones give way, and long names are cut short."""

import itertools
from collections.abc import Iterator
from contextlib import suppress
from dataclasses import replace
from functools import lru_cache

from derive.algebra.boolean import logic
from derive.errors import DeriveError
from derive.expressions.atoms import Measure
from derive.expressions.notation import Glyph, Notation, default_glyph, law_glyphs, measure_glyph, words_of
from derive.measures import MEASURES
from derive.models.model import is_timeless
from derive.models.system import System
from derive.report.language import Language
from derive.spec.claim import Claim
from derive.spec.claims import read_claims
from derive.spec.spec import Spec

_LONGEST_NAME = 12
_RATE_LETTERS = {("failure", "rate"): "lambda", ("repair", "rate"): "mu"}
_SMALL_WORDS = ("of", "in", "the", "to", "and", "on")
_OTHER_LETTERS = {"ν": ("ω", "w")}


@lru_cache(maxsize=1)
def claims_of(spec: Spec) -> dict[str, Claim]:
    """By their names. They are read once for all the parts of a report."""
    return {claim.id: claim for claim in read_claims(spec)}


def names_in_claims(spec: Spec) -> set[str]:
    """Those that claims define for themselves. A claim that cannot be read is an error only where it is audited."""
    with suppress(DeriveError):
        return {name.name for claim in claims_of(spec).values() for name, _ in claim.where}
    return set()


def notation_of(spec: Spec, language: Language, has_key: bool = True) -> Notation:
    """Long names are cut short only if the document `has_key`, which is part of its notation table."""
    short = _short_names(spec) if has_key else {}
    timeless = frozenset(name for name in spec.models if is_timeless(spec.models.__getitem__, name))
    only_model = next(iter(spec.models)) if len(spec.models) == 1 else None
    chosen = {name for name, parameter in spec.parameters.items() if parameter.glyph}
    glyphs = {name: x for name, x in spec.notation.glyphs.items() if name in chosen or len(name) <= _LONGEST_NAME}
    plain = replace(
        spec.notation, glyphs=glyphs, only_model=only_model, measures=language.measures, timeless=timeless, short=short
    )

    def is_that_measure(name: str) -> bool:
        body = spec.defines.get(name)
        if not isinstance(body, Measure) or body != Measure(body.model, body.measure):
            return False
        return plain.glyph(name) == plain.measure(body.model, body.measure)

    names = {*spec.parameters, *spec.defines, *names_in_claims(spec)}
    reserved = {plain.glyph(name) for name in names if not is_that_measure(name)}
    reserved |= {law_glyphs(name, spec.laws).cdf for name in spec.laws}
    usual = {name: language.measures.get(name) or measure_glyph(name) for name in MEASURES}
    measures = {name: _given_way(glyph, reserved, only_model is not None) for name, glyph in usual.items()}
    return replace(plain, measures=measures, reserved=frozenset(reserved), shortened=set())


def _given_way(glyph: Glyph, reserved: set[Glyph], is_alone: bool) -> Glyph:
    """Among several models a measure has its model's name in the subscript, which sets it apart already."""
    if glyph not in reserved:
        return glyph
    others = (replace(glyph, base=letter) for letter in _OTHER_LETTERS.get(glyph.base, ()))
    marked = replace(glyph, sub=",".join(filter(None, (glyph.sub, "sys")))) if is_alone else glyph
    return next((other for other in others if other not in reserved), marked)


def _short_names(spec: Spec) -> dict[str, str]:
    names = list(dict.fromkeys(_names_in_models(spec)))
    for name in (*spec.parameters, *spec.defines):
        head, _, index = name.partition("_")
        names.append(index if index and len(default_glyph(head).base) == 1 else name)
    taken = {name.casefold() for name in (*names, *spec.scope.names, *(x.symbol for x in MEASURES.values()))}
    short: dict[str, str] = {}
    for name in names:
        if len(name) > _LONGEST_NAME and name not in short and name.isidentifier():
            short[name] = next(x for x in _abbreviations(name, name in spec.parameters) if x.casefold() not in taken)
            taken.add(short[name].casefold())
    return short


def _names_in_models(spec: Spec) -> Iterator[str]:
    for name, model in spec.models.items():
        yield name
        yield from spec.scope.models[name].components
        yield from spec.scope.models[name].states
        if isinstance(model, System) and isinstance(model.structure, logic.Gate):
            yield from (x.name for x in logic.post_order(model.structure) if isinstance(x, logic.Gate) and x.name)


def _abbreviations(name: str, is_parameter: bool = False) -> Iterator[str]:
    """The initials with any numbers, then more letters of the last word and of all; one word keeps its beginning."""
    words = words_of(name) or [name]
    for (first, second), letter in _RATE_LETTERS.items():
        rest = [word for word in words if word.casefold() not in (first, second)]
        if 0 < len(rest) == len(words) - 2 and is_parameter:
            yield from (f"{letter}_{index}" for index in _abbreviations("_".join(rest)))
    words = [word for word in words if word.casefold() not in _SMALL_WORDS] or words

    def cut(word: str, length: int) -> str:
        stem = word.rstrip("0123456789")
        return stem[:1].upper() + stem[1:length] + word[len(stem) :]

    initials = "".join(cut(word, 1) for word in words[:-1])
    if initials:
        yield from (initials + cut(words[-1], length) for length in (1, 3))
    yield from ("".join(cut(word, length) for word in words) for length in ((2, 3) if initials else (4, 6)))
    yield from (f"{initials}{cut(words[-1], 1 if initials else 4)}v{n}" for n in itertools.count(2))
