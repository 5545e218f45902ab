"""Imported files as text and as XML trees with line numbers.

A spec may come from a stranger and name any file, so no message here quotes what a file holds.
"""

from __future__ import annotations

import codecs
import re
from dataclasses import dataclass, field
from pathlib import Path
from xml.parsers import expat

from derive import limits
from derive.errors import InputError, LimitError, Location
from derive.spec import files
from derive.spec.nodes import Node

_DECLARED = re.compile(rb"""\s*<\?xml[^>]{0,100}?encoding\s*=\s*["']([\w.:-]{1,40})["']""")
_DECLARATION = re.compile(r"\s*<\?xml\s[^>]*\?>")
_UNICODE = ("utf-8", "utf-16", "utf-32", "ascii")


@dataclass(eq=False, slots=True)
class Element:
    """`tag` is without its namespace prefix."""

    tag: str
    attributes: dict[str, str]
    file: str
    line: int
    children: list[Element] = field(default_factory=list)
    pieces: list[str] = field(default_factory=list)

    @property
    def text(self) -> str:
        """The character data, with white space collapsed."""
        return " ".join("".join(self.pieces).split())

    @property
    def location(self) -> Location:
        """Where the start tag stands."""
        return Location(self.file, self.line)

    def error(self, message: str, hint: str = "") -> InputError:
        """An error at this element's line."""
        return InputError(message, self.location, hint)

    def get(self, attribute: str, default: str = "") -> str:
        """An attribute, without the spaces around it."""
        return self.attributes.get(attribute, default).strip()

    def required(self, attribute: str) -> str:
        """An attribute that must be there and not be blank."""
        if not self.get(attribute):
            raise self.error(f"<{self.tag}> needs the attribute '{attribute}'")
        return self.get(attribute)

    def all(self, *path: str) -> list[Element]:
        """The elements reached through children with these tags."""
        found = [self]
        for tag in path:
            found = [child for parent in found for child in parent.children if child.tag == tag]
        return found


def imported_text(node: Node, folder: Path) -> tuple[str, str]:
    """The text and the name of the file that an `import` names."""
    path = folder / node.text()
    try:
        data = files.read_bytes(path)
    except InputError as error:
        if node.location.line is None:
            raise
        raise node.error(f"'{node.text()}' cannot be imported: {error.message}") from None
    return _decoded(data, str(path)), str(path)


def _decoded(data: bytes, file: str) -> str:
    if declared := _DECLARED.match(data):
        name = declared[1].decode()
        try:
            if not codecs.lookup(name).name.startswith(_UNICODE):
                data = data.decode(name).encode()
        except (LookupError, ValueError):
            raise InputError("the file is not in the encoding that it declares", Location(file, 1)) from None
    try:
        return files.decode(data, file)
    except InputError as error:
        place = Location(file, error.location.line if error.location else None)
        raise InputError("the file is not valid UTF-8 or UTF-16", place, error.hint) from None


def xml_tree(text: str, file: str) -> Element:
    """The root element. Entity declarations are refused, since they can expand without bound."""
    parser = expat.ParserCreate()
    parser.buffer_text = True
    open_elements = [Element("", {}, file, 0)]
    deepest = limits.current().nesting

    def start(tag: str, attributes: dict[str, str]) -> None:
        element = Element(tag.rpartition(":")[2], attributes, file, parser.CurrentLineNumber)
        if len(open_elements) > deepest:
            raise limits.exceeded("nesting", "the depth of the XML elements")
        open_elements[-1].children.append(element)
        open_elements.append(element)

    def refuse_declaration(*_: object) -> None:
        hint = "Remove the declarations from <!DOCTYPE> and write their text out."
        raise InputError("XML entities and attribute defaults are not supported", here(), hint)

    def here() -> Location:
        return Location(file, parser.CurrentLineNumber)

    parser.StartElementHandler = start
    parser.EndElementHandler = lambda _: open_elements.pop()
    parser.CharacterDataHandler = lambda piece: open_elements[-1].pieces.append(piece)
    parser.EntityDeclHandler = parser.SkippedEntityHandler = parser.AttlistDeclHandler = refuse_declaration
    if declaration := _DECLARATION.match(text):  # the text is decoded already
        text = "\n" * declaration[0].count("\n") + text[declaration.end() :]
    try:
        parser.Parse(text, True)
    except expat.ExpatError as error:
        message = f"this is not well-formed XML: {expat.ErrorString(error.code)}"
        raise InputError(message, Location(file, error.lineno)) from None
    except LimitError as error:
        raise error.at(here()) from None
    return open_elements[0].children[0]
