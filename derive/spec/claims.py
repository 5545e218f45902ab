"""The section `claims`."""

import itertools
import math
import re
from collections.abc import Mapping
from dataclasses import replace

import sympy
from sympy.core.relational import Relational

from derive import limits
from derive.algebra.balls.evaluation import Values, sign
from derive.errors import InputError, suggest
from derive.expressions import reader
from derive.expressions.atoms import Deferred, Measure, ModelCondition, t
from derive.expressions.names import is_name
from derive.models.system import System
from derive.spec.claim import Claim, PrintedInterval, Written
from derive.spec.claim_chains import read_printed_chain
from derive.spec.claim_formulas import Formulas, printed_number
from derive.spec.nodes import Node, Problems
from derive.spec.parameters import constant
from derive.spec.section_schemas import CLAIM, INTERVAL
from derive.spec.spec import Spec

_ALWAYS = ("at", "for", "where", "source", "equation", "note", "expect")
# For each key that makes a statement: the keys that it needs, and those that it may have.
_STATEMENTS = {
    "equals": (("of",), ("vary",)),
    "latex": (("of",), ("small", "vary", "within")),
    "printed": (("of",), ()),
    "approx": (("of", "small"), ("vary", "within")),
    "holds": ((), ("vary",)),
    "generator": (("of",), ("states", "absorbing")),
    "kolmogorov": (("of",), ("states", "absorbing")),
    "ranking": (("options", "vary"), ()),
}
_NEEDED = {
    "of": "Say what it is about, such as 'of: pair.availability'.",
    "small": "Name the parameter or ratio that tends to 0.",
    "options": "Give each option its expression.",
    "vary": "Give the parameter and its range, such as 'vary: {p: [0.5, 1]}'.",
}


def read_claims(spec: Spec) -> tuple[Claim, ...]:
    """Every claim of the spec. Their mistakes are raised together."""
    problems = Problems()
    claims = []
    for _, key, node in spec.sections["claims"].entries() if "claims" in spec.sections else ():
        with problems.caught():
            claims.append(read_claim(spec, key.text(), replace(node, location=key.location)))
    problems.raise_any()
    return tuple(claims)


def read_claim(spec: Spec, name: str, node: Node) -> Claim:
    """One claim, which need not stand in the spec's own file."""
    fields = node.fields(CLAIM)
    kind = _statement_key(name, node, fields)
    formulas = Formulas(spec)
    claim = Claim(name, "identity", location=node.location)
    own = Problems()
    with own.caught():
        texts = {key: fields[key].text() for key in ("source", "equation", "note") if key in fields}
        expected = fields["expect"].word("holds", "fails") if "expect" in fields else "holds"
        claim = replace(claim, expected_to_fail=expected == "fails", **texts)  # type: ignore[arg-type]
    if "for" in fields:
        with own.caught():
            claim = replace(claim, family=_family(fields["for"], formulas))
    if "at" in fields:
        with own.caught():
            claim = replace(claim, at=_point(fields["at"], spec))
    if "vary" in fields:
        with own.caught():
            claim = replace(claim, vary=_ranges(fields["vary"], spec))
    with own.caught():
        claim = _with_statement(claim, kind, fields, formulas)
    own.raise_any()
    _check_roles(claim, fields, spec)
    return claim


def _statement_key(name: str, node: Node, fields: Mapping[str, Node]) -> str:
    found = [key for key in _STATEMENTS if key in fields]
    if len(found) != 1:
        hint = "Make a claim of each." if found else f"Give it one of {', '.join(_STATEMENTS)}."
        raise node.error(f"the claim '{name}' has {' and '.join(map(repr, found)) or 'no statement'}", hint)
    needed, optional = _STATEMENTS[found[0]]
    for key in needed:
        if key not in fields:
            raise node.error(f"the claim '{name}' needs '{key}' with '{found[0]}'", _NEEDED[key])
    for key in fields:
        if key not in (*found, *needed, *optional, *_ALWAYS):
            others = [other for other, keys in _STATEMENTS.items() if key in (*keys[0], *keys[1])]
            raise fields[key].error(f"'{key}' does not go with '{found[0]}'", f"It goes with {', '.join(others)}.")
    return found[0]


def _with_statement(claim: Claim, kind: str, fields: Mapping[str, Node], formulas: Formulas) -> Claim:
    """Inside a sum, an operator or a measure, a name would not stand for one number, so there they are written out."""
    read = _read_statement(claim, kind, fields, Formulas(formulas.spec, formulas.names), may_keep=True)
    if read.lines and read.stated:
        bodies = (read.stated.meaning, *(body for _, body in read.lines))
        closed = (x for body in bodies for x in body.atoms(sympy.Sum, sympy.Product, sympy.Integral, Deferred, Measure))
        if any(not isinstance(x, Measure) or x.has(*dict(read.lines)) for x in closed):
            return _read_statement(claim, kind, fields, formulas, may_keep=False)
    return read


def _read_statement(claim: Claim, kind: str, fields: Mapping[str, Node], formulas: Formulas, may_keep: bool) -> Claim:
    spec, node = formulas.spec, fields[kind]
    about_chain = kind in ("generator", "kolmogorov")
    subject = formulas.plain(fields["of"], "any") if "of" in fields and not about_chain else None
    wanted = "number" if subject is None or isinstance(subject.meaning, sympy.Expr) else "condition"
    if subject and wanted == "condition":
        if kind not in ("equals", "latex") or "small" in fields or subject.meaning.has(Relational):
            hint = "Compare 'up' or 'down' by 'equals' or 'latex'; an inequality goes under 'holds'."
            raise fields["of"].error("'of' is a condition, not a number", hint)
        formulas = _over_components(subject, formulas, fields["of"])
    if "where" in fields:
        in_latex = kind in ("latex", "kolmogorov") or (kind == "generator" and node.items is None)
        is_identity = kind in ("equals", "latex") and wanted == "number" and "small" not in fields
        where = formulas.define(fields["where"], in_latex, wanted, may_keep and is_identity)
        claim = replace(claim, where=where, lines=tuple(formulas.kept.items()))
    if about_chain:
        return replace(claim, form=kind, chain=read_printed_chain(fields, formulas))  # type: ignore[arg-type]
    if kind == "ranking":
        return _with_ranking(claim, fields, formulas)
    if kind == "printed" and re.search(r"(?<![A-Za-z])t(?![A-Za-z])", node.text()):
        stated, rounded = formulas.rounded(node)
        if t in (claim.at or {}) or t in claim.family[0]:
            raise node.error("a printed formula in t is claimed for all t", "Leave t out of 'at' and 'for'.")
        return replace(claim, form="rounded", subject=subject, stated=stated, rounded=rounded)
    if kind == "printed":
        return replace(claim, form="number", subject=subject, printed=printed_number(node, spec.language))
    if kind == "holds":
        return replace(claim, form="inequality", stated=_comparisons(node, formulas))
    stated = formulas.latex(node, wanted, "small" in fields) if kind == "latex" else formulas.plain(node, wanted)
    if wanted == "condition":
        if stated.meaning.has(Relational):
            raise node.error("a condition on components cannot compare numbers", "Use atleast(k, a, b, ...).")
        return replace(claim, form="condition", subject=subject, stated=stated)
    if "within" in fields:
        if "small" not in fields:
            raise fields["within"].error("'within' is for an approximation", _NEEDED["small"])
        claim = replace(claim, within=fields["within"].read(_share))
    if "small" in fields:
        return replace(claim, form="approximation", subject=subject, stated=stated, small=_small(fields["small"], spec))
    return replace(claim, subject=subject, stated=stated)


def _over_components(subject: Written, formulas: Formulas, node: Node) -> Formulas:
    """In a condition the names are those of components; of the parameters, only sizes have a use."""
    spec = formulas.spec
    names = {name: body for name, body in formulas.names.items() if body in spec.sizes or name not in spec.scope.names}
    for condition in subject.meaning.atoms(ModelCondition):
        model = spec.models[condition.model]
        if not isinstance(model, System):
            raise node.error(f"'{condition.model}' has no components, so it has no condition '{condition.measure}'")
        names |= {name: sympy.Symbol(name) for name in model.by_name}
    return Formulas(spec, names)


def _comparisons(node: Node, formulas: Formulas) -> Written:
    written = formulas.plain(node, "condition")
    pending = [written.meaning]
    for part in pending:
        if isinstance(part, sympy.And | sympy.Or | sympy.Not | sympy.Xor):
            pending += part.args
        elif not isinstance(part, Relational) and part not in (sympy.true, sympy.false):
            hint = "Write a comparison, such as a.mttf >= b.mttf. For 'up' and 'down', use 'of' and 'equals'."
            raise node.error("'holds' takes comparisons, joined by and, or and not", hint)
    return written


def _with_ranking(claim: Claim, fields: Mapping[str, Node], formulas: Formulas) -> Claim:
    spec = formulas.spec
    options = {name: formulas.plain(value).meaning for name, _, value in fields["options"].entries()}
    if len(fields["vary"].entries()) != 1:
        raise fields["vary"].error("a ranking varies exactly one parameter")
    if not claim.vary:  # its mistake is already noted
        return claim
    ((symbol, (start, high)),) = claim.vary.items()
    scale = spec.parameters[symbol.name].scale if symbol.name in spec.parameters else sympy.S.One
    items = fields["ranking"].sequence()
    if not items:
        raise fields["ranking"].error("'ranking' is empty")
    intervals = []
    for item in items:
        given = item.fields(INTERVAL)
        order = _order(given["order"], options)
        end = printed_number(given["to"], spec.language, scale) if "to" in given else None
        if item is items[-1]:
            if end and end.value != high:
                raise given["to"].error("the last interval runs to the end of the range", "Leave its 'to' out.")
            end = None
        elif end is None:
            raise item.error("the key 'to' is missing", "Only the last interval goes without.")
        elif not start < end.value < high:
            raise given["to"].error("the ends of the intervals must rise, and lie inside the range under 'vary'")
        start = end.value if end else start
        intervals.append(PrintedInterval(order, end))
    return replace(claim, form="ranking", options=options, ranking=tuple(intervals))


def _order(node: Node, options: Mapping[str, sympy.Expr]) -> tuple[str, ...]:
    order = tuple(option.known_name(options, "option") for option in node.sequence())
    if len(order) < 2 or len(set(order)) < len(order):
        raise node.error("an order lists at least two options, each once")
    return order


def _share(text: str) -> sympy.Expr:
    share = reader.read_number(text, reader.Scope())
    if not (share.is_Rational and share > 0 and (share < 1 or "%" in text)):
        raise InputError(f"'{text}' is not a relative error", hint="Write it like 1% or 0.01.")
    return share


def _small(node: Node, spec: Spec) -> sympy.Symbol:
    symbol = sympy.Symbol(node.name())
    if node.name() not in spec.parameters and symbol not in spec.ratios and symbol != t:
        known = [*spec.parameters, *map(str, spec.ratios)]
        hint = suggest(node.name(), known) if is_name(node.name()) else "Define it, as in 'rho: lambda/mu'."
        raise node.error(f"'small' must be a parameter, t or a defined ratio, not '{node.text()}'", hint)
    if symbol in spec.sizes:
        raise node.error(f"'{symbol}' is a size, so it cannot tend to 0", "Give its values under 'for'.")
    return symbol


def _point(node: Node, spec: Spec) -> Values:
    point = dict(spec.assignment_in(value, key.text()) for _, key, value in node.entries())
    with node.placed():
        spec.with_values(point)
    return point


def _ranges(node: Node, spec: Spec) -> dict[sympy.Symbol, tuple[sympy.Expr, sympy.Expr]]:
    ranges = {}
    for name, key, bounds in node.entries():
        if name not in spec.parameters and name != t.name:
            raise key.error(f"unknown parameter '{name}'", suggest(name, [*spec.parameters, "t"], "parameters"))
        symbol = sympy.Symbol(name)
        if symbol in spec.sizes:
            raise key.error(f"'{name}' is a size, which takes whole values", "Give them under 'for'.")
        first, last = bounds.sequence(2)
        with bounds.placed():
            low = spec.assignment(name, first.text())[1]
            endless = last.text().casefold() in ("inf", ".inf", "∞")
            high = spec.range(symbol)[1] if endless else spec.assignment(name, last.text())[1]
            if low == high or sign(high - low, {}) < 0:
                raise InputError("the lower bound must be below the upper")
            if high > spec.range(symbol)[1]:
                raise InputError(f"'{name}' is a probability, so it is at most 1")
        ranges[symbol] = (low, high)
    return ranges


def _family(node: Node, formulas: Formulas) -> tuple[Values, ...]:
    """A name that the spec does not declare is an index of this claim alone."""
    spec = formulas.spec
    choices: dict[sympy.Symbol, list[sympy.Expr]] = {}
    for name, key, value in node.entries():
        declared = name in spec.scope.names or name == t.name
        if not is_name(name):
            raise key.error(f"'{key.text()}' cannot name an index")
        formulas.names.setdefault(name, sympy.Symbol(name))
        with value.placed():
            texts = [text for item in value.one_or_more() for text in _members(item.text())]
            if not texts:
                raise InputError("there is no value", hint="Write a range such as 1..6, or a list.")
            numbers = [spec.assignment(name, text)[1] if declared else constant(text) for text in texts]
            for number in numbers:
                if sympy.Symbol(name) in spec.sizes and not number.is_Integer:
                    raise InputError(f"'{name}' is a size, so it must be a whole number, not {number}")
        choices[sympy.Symbol(name)] = numbers
    _check_members(math.prod(map(len, choices.values())))
    return tuple(dict(zip(choices, numbers, strict=True)) for numbers in itertools.product(*choices.values()))


def _members(text: str) -> list[str]:
    if ".." not in text:
        return [text]
    low, high = (constant(bound) for bound in text.split("..", 1))
    if not (low.is_Integer and high.is_Integer and low <= high):
        raise InputError(f"'{text}' is not a range", hint="Write two whole numbers in rising order, such as 1..6.")
    _check_members(int(high - low) + 1)
    return [str(number) for number in range(low, high + 1)]


def _check_members(count: int) -> None:
    limits.check("symbolic_states", count, "the number of members of a family", "Check fewer of them")


def _check_roles(claim: Claim, fields: Mapping[str, Node], spec: Spec) -> None:
    """A parameter is fixed, or runs over a family, or varies, or tends to 0; never two of these."""
    roles = {"at": claim.at or {}, "for": claim.family[0], "vary": claim.vary, "small": [claim.small]}
    for one, other in itertools.combinations(roles, 2):
        for symbol in set(roles[one]) & set(roles[other]):
            raise fields[other].error(f"'{symbol}' stands under both '{one}' and '{other}'", "Keep one of them.")
    parts = [written.meaning for written in (claim.subject, claim.stated) if written] + list(claim.options.values())
    parts += claim.chain.rates.values() if claim.chain else ()
    parts += [body for _, body in claim.lines]
    used = {symbol for part in parts for symbol in part.atoms(sympy.Symbol)}
    for index in claim.family[0].keys() - used - spec.ratios.keys() - spec.general_laws:
        if index.name not in spec.parameters:
            hint = suggest(index.name, spec.parameters, "parameters")
            raise fields["for"].error(f"'{index}' is neither a parameter nor used in the claim", hint)
