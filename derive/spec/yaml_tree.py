"""YAML or JSON text, or Python data, to a tree of nodes."""

import re
from collections.abc import Iterator, Mapping
from dataclasses import replace
from itertools import pairwise
from typing import Any

import sympy
import yaml

from derive import limits
from derive.errors import DeriveError, InputError, Location
from derive.expressions.plain import plain
from derive.spec.nodes import Node

_LOADER = getattr(yaml, "CSafeLoader", yaml.SafeLoader)
_WIDE_SPACES = "\u00a0\u2000-\u200a\u202f\u3000"
# Only where YAML needs a plain space: inside prose, a non-breaking space is meant.
_SPACE = f"[ {_WIDE_SPACES}]"
_STRUCTURAL_SPACE = re.compile(rf"(?:^|(?<=[-:,{{\[])){_SPACE}+|(?<!{_SPACE}){_SPACE}++(?=[#}}\]]|$)", re.MULTILINE)
_CHARACTERS_PER_NODE = 100  # a long text counts as many nodes, or its aliases could multiply it unnoticed
# What YAML makes of "\beta", "\rho", "\Phi", "\tau" or "\nu", and any other control character.
_ESCAPED_LATEX = re.compile(
    r"[\0-\x08\x0b\x0c\x0e-\x1f\x7f-\x9f]|[\r\u2028\u2029][a-z]|\t(?:au|heta|imes|ext|frac|ilde)|\n(?:u|eq?|eg)(?![a-z])"
)
_SINGLE_QUOTES = "In double quotes a backslash is special; put LaTeX in single quotes."
_SURROGATE_PAIR = re.compile(r"\\u(d[89ab][0-9a-f]{2})\\u(d[c-f][0-9a-f]{2})", re.IGNORECASE)


def from_text(text: str, file: str) -> Node:
    """The one document in `text`, with aliases and merge keys resolved. `file` is for error messages."""
    text = _STRUCTURAL_SPACE.sub(lambda match: " " * len(match[0]), text)
    if text.lstrip().startswith("{"):  # JSON allows what YAML does not: tabs anywhere, and surrogate pairs
        text = _SURROGATE_PAIR.sub(lambda m: bytes.fromhex(m[1] + m[2]).decode("utf-16-be"), text.replace("\t", " "))
    composer = _Composer(text, file)
    try:
        return composer.document()
    except yaml.MarkedYAMLError as error:
        raise composer.explained(error) from None
    except yaml.reader.ReaderError as error:
        stray = re.search("[\0-\x08\x0b-\x1f\x7f-\x84\x86-\x9f\ufffe\uffff]", text)
        line = text.count("\n", 0, stray.start()) + 1 if stray else None
        raise InputError(f"the file is not plain text: {error.reason}", Location(file, line)) from None


def from_data(data: object, path: str = "spec", key: str = "", depth: int = 0) -> Node:
    """A spec given as dictionaries and lists. Its places are paths such as `spec.models.pair`."""
    limits.check("nesting", depth, "the nesting depth of the spec")
    place = Location(path)
    if isinstance(data, Mapping):
        pairs = [(from_data(k, path), from_data(v, f"{path}.{k}", str(k), depth + 1)) for k, v in data.items()]
        return Node(place, pairs=pairs, key=key)
    if isinstance(data, list | tuple):
        return Node(place, items=[from_data(x, f"{path}[{i}]", key, depth + 1) for i, x in enumerate(data)], key=key)
    return Node(place, "" if data is None else as_text(data), quoted=data is not None, key=key)


def as_text(value: object) -> str:
    """A Python number or a SymPy expression in the expression language; the float 0.1 means 1/10."""
    value = sympy.Integer(value) if type(value) is int else value  # str() has a cap on digits
    return plain(value) if isinstance(value, sympy.Basic) and not value.is_Float else str(value)


class _Composer:
    def __init__(self, text: str, file: str) -> None:
        self.file = file
        self.lines = re.split("[\n\x85\u2028\u2029]", text)
        self.events: Iterator[Any] = iter(yaml.parse(text, _LOADER))
        self.anchors: dict[str, tuple[Node, int]] = {}
        self.count = 0

    def place(self, mark: Any) -> Location:
        line = min(mark.line, len(self.lines) - 1)
        return Location(self.file, line + 1, self.lines[line])

    def document(self) -> Node:
        roots = [self.node(event, "", 0) for event in self.events if isinstance(event, yaml.NodeEvent)]
        roots = [root for root in roots if not root.is_empty]
        if len(roots) > 1:
            raise roots[1].error("the file holds a second YAML document", "Remove the '---' line before it.")
        return roots[0] if roots else Node(Location(self.file, 1), "")

    def node(self, event: Any, key: str, depth: int) -> Node:
        place = self.place(event.start_mark)
        before = self.count
        try:
            if isinstance(event, yaml.AliasEvent):
                if event.anchor not in self.anchors:
                    raise InputError(f"the alias '*{event.anchor}' names nothing that is complete at this point")
                node, size = self.anchors[event.anchor]
                self.grow(size, depth)
                return replace(node, key=key)
            self.grow(1 + len(getattr(event, "value", "")) // _CHARACTERS_PER_NODE, depth)
            if event.tag and not re.fullmatch(r"tag:yaml.org,2002:(str|int|float|bool|map|seq)", event.tag):
                hint = "For negation, write 'not a'."
                raise InputError(f"YAML tags such as '{event.tag}' are not allowed", hint=hint)
            if isinstance(event, yaml.ScalarEvent):
                if event.style == '"' and _ESCAPED_LATEX.search(event.value):
                    raise InputError("a backslash in this text makes a control character", hint=_SINGLE_QUOTES)
                node = Node(place, event.value, quoted=bool(event.style), key=key, folded=event.style not in ("|", '"'))
            else:
                node = self.collection(event, Node(place, key=key), depth)
        except DeriveError as error:
            raise error.at(place) from None
        if event.anchor:
            self.anchors[event.anchor] = node, self.count - before
        return node

    def grow(self, nodes: int, depth: int) -> None:
        self.count += nodes
        limits.check("yaml_nodes", self.count, "the number of YAML nodes, with aliases written out,")
        limits.check("nesting", depth, "the nesting depth of the file")

    def collection(self, start: Any, node: Node, depth: int) -> Node:
        is_mapping = isinstance(start, yaml.MappingStartEvent)
        children: list[Node] = []
        events = []
        while not isinstance(event := next(self.events), yaml.CollectionEndEvent):
            key = "" if is_mapping else node.key
            if is_mapping and len(children) % 2:  # a value, which follows its key
                key = children[-1].scalar or ""
            children.append(self.node(event, key, depth + 1))
            events.append(event)
        if start.flow_style:
            _check_commas(children, events, is_mapping)
        if not is_mapping:
            return replace(node, items=children)
        pairs = list(zip(children[::2], children[1::2], strict=True))
        own = [(key, value) for key, value in pairs if key.scalar != "<<" or key.quoted]
        merges = [(key, value) for key, value in pairs if key.scalar == "<<" and not key.quoted]
        if len(merges) > 1:
            raise merges[1][0].error("the key '<<' is repeated", "To merge several, write '<<: [*first, *second]'.")
        for base in merges[0][1].one_or_more() if merges else ():
            present = {key.scalar for key, _ in own}
            own += [(key, value) for _, key, value in base.entries() if key.scalar not in present]
        return replace(node, pairs=own)

    def explained(self, error: yaml.MarkedYAMLError) -> DeriveError:
        place = self.place(error.problem_mark)
        opened = self.place(error.context_mark) if error.context_mark else place
        problem = str(error.problem)
        if "nesting depth" in problem:  # the scanner reads ahead, and has a bound of its own
            return limits.exceeded("nesting", "the nesting depth of the file").at(place)
        if "\t" in place.text[: len(place.text) - len(place.text.lstrip())]:
            return InputError("this line is indented with a tab", place, "YAML is indented with spaces only.")
        if place.text.lstrip().startswith("```"):
            return InputError("this line is a Markdown code fence, not YAML", place, "Remove the lines with ```.")
        hint = ""
        if "flow" in str(error.context) or "quoted scalar" in str(error.context):
            hint = f"Check the brackets and quotes opened on line {opened.line}."
            place = opened if "escape" not in problem else place
        if "escape" in problem or "hexdecimal" in problem:
            hint = _SINGLE_QUOTES
        elif "mapping values are not allowed" in problem:
            hint = "Check the indentation, or put text that holds ': ' in quotes."
        elif "block" in str(error.context):
            hint = "Check the indentation; text that begins with [, { or a quote must be put in quotes as a whole."
        return InputError(f"this is not valid YAML: {problem}", place, hint)


def _check_commas(children: list[Node], events: list[Any], is_mapping: bool) -> None:
    """Inside {...} and [...] YAML cuts a value at each comma, so part of it would be lost."""
    bare = [child.scalar if child.scalar and not child.quoted else "" for child in children]
    touching = [a.end_mark.index + 1 == b.start_mark.index for a, b in pairwise(events)]
    for i, (text, following) in enumerate(pairwise(bare)):
        if is_mapping and i % 2 == 0:
            continue
        stray_key = is_mapping and following and children[i + 2].scalar == ""
        if text.count("(") > text.count(")") and (stray_key or not is_mapping):
            message = f"YAML cuts the expression '{text}, …' at its comma"
            raise children[i].error(message, "Put the expression in quotes.")
        between_digits = touching[i] and text[-1:].isdigit() and following[:1].isdigit()
        leading_zero = following[:2].isdigit() and following[0] == "0"
        # A decimal comma in a row of a matrix cannot go unnoticed: the matrix would not be square.
        is_free_list = not is_mapping and children[i].key.casefold() != "generator"
        odd_in_list = between_digits and is_free_list and (leading_zero or not all(touching))
        if odd_in_list or (between_digits and stray_key):
            message = f"'{text},{following}' looks like a number with a decimal comma"
            raise children[i].error(message, f"Write {text}.{following}, or put a space after the comma.")
        if stray_key and children[i].key.casefold() in ("about", "note", "source", "caption", "title"):
            raise children[i].error(f"YAML cuts the text '{text}, …' at its comma", "Put the text in quotes.")
