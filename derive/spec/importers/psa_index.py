"""The definitions in Open-PSA files, and which one a name means in each scope."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from graphlib import CycleError, TopologicalSorter

from derive.errors import InputError, Location, shorten, suggest
from derive.spec.importers.documents import Element
from derive.spec.importers.psa_laws import unsupported

EVENTS = ("gate", "basic-event", "house-event")
_REMARKS = ("label", "attributes")
_CONTAINERS = ("define-fault-tree", "define-component")
_ROOTS = ("opsa-mef", "open-psa")  # the second is XFTA's
# These use the fault trees and leave them as they are.
_EVENT_TREE_LAYER = (
    "define-event-tree",
    "define-initiating-event",
    "define-initiating-event-group",
    "define-consequence",
    "define-consequence-group",
    "define-rule",
)
Scope = tuple[str, ...]


@dataclass(eq=False)
class Definition:
    """`name` is unique in the model: a private definition goes by its full path."""

    kind: str
    name: str
    element: Element
    scope: Scope


def content(element: Element) -> list[Element]:
    """The children that bear on the result."""
    return [child for child in element.children if child.tag not in _REMARKS]


def descendants(element: Element) -> Iterator[Element]:
    """The element and all below it, in document order."""
    stack = [element]
    while stack:
        yield (current := stack.pop())
        stack += reversed(current.children)


class Index:
    """The definitions of several files, as one model.

    `unread` are the parts of event trees, and `undeclared` the basic events that only formulas name.
    """

    def __init__(self, roots: Sequence[Element]) -> None:
        self.definitions: list[Definition] = []
        self.causes: list[Definition] = []
        self.substitutions: list[Definition] = []
        self.unread: list[Element] = []
        self.undeclared: list[Definition] = []
        self._by_path: dict[tuple[bool, str], Definition] = {}
        self._public: dict[tuple[bool, str], Definition] = {}
        for root in roots:
            if root.tag not in _ROOTS:
                hint = "A topology is imported by a model of 'kind: network'."
                raise InputError("this is not an Open-PSA file: its root is not <opsa-mef>", Location(root.file), hint)
            self._collect(root, (), private=False)
        for user in [*(gate for gate in self.definitions if gate.kind == "gate"), *self.substitutions]:
            self._declare_events(user)

    def _declare_events(self, user: Definition) -> None:
        """The format lets a basic event go without a definition. A dotted name is a path, and must lead to one."""
        for element in descendants(user.element):
            if element.tag in ("basic-event", "event") and element.get("type") in ("", "basic-event"):
                name = element.required("name")
                if "." not in name and not self.find(name, user.scope):
                    self._define("basic-event", replace(element, tag="define-basic-event", children=[]), (), False)
                    self.undeclared.append(self.definitions[-1])

    def _collect(self, container: Element, scope: Scope, private: bool) -> None:
        for element in content(container):
            kind, role = element.tag.removeprefix("define-"), element.get("role")
            if role not in ("", "public", "private"):
                raise element.error(f"'role' is public or private, not '{shorten(role)}'")
            hidden = role == "private" if role else private
            if element.tag == "model-data":
                self._collect(element, scope, private)
            elif element.tag in _CONTAINERS:
                self._collect(element, (*scope, element.required("name")), hidden)
            elif element.tag == "define-CCF-group":
                self.causes.append(Definition(kind, element.required("name"), element, scope))
                for member in (member for members in element.all("members") for member in members.children):
                    if member.tag != "basic-event":
                        raise unsupported(member, " in <members>")
                    self._define("basic-event", member, scope, hidden)
            elif element.tag == "define-substitution":
                self.substitutions.append(Definition(kind, element.get("name"), element, scope))
            elif element.tag in _EVENT_TREE_LAYER:
                self.unread.append(element)
            elif kind != element.tag and kind in (*EVENTS, "parameter"):
                self._define(kind, element, scope, hidden)
            else:
                raise unsupported(element)

    def _define(self, kind: str, element: Element, scope: Scope, private: bool) -> None:
        name = element.required("name")
        path = ".".join((*scope, name))
        definition = Definition(kind, path if private else name, element, scope)
        for table, key in ((self._by_path, path), (self._public, definition.name)):
            first = table.setdefault((kind == "parameter", key), definition)
            if first is not definition:
                hint = f"It first stands at {first.element.location}."
                raise element.error(f"'{shorten(name)}' is defined twice", hint)
        self.definitions.append(definition)

    def find(self, name: str, scope: Scope = (), is_parameter: bool = False) -> Definition | None:
        """The own container comes first, then the public names, and only then the containers around it."""
        own, *around = (
            self._by_path.get((is_parameter, ".".join((*scope[:depth], name)))) for depth in range(len(scope), -1, -1)
        )
        in_full = self._public.get((is_parameter, name)) or self._by_path.get((is_parameter, name))
        return own or in_full or next(filter(None, around), None)

    def resolve(self, reference: Element, scope: Scope) -> Definition:
        """The definition that a reference means, which must be of the kind that it asks for."""
        name, is_parameter = reference.required("name"), reference.tag == "parameter"
        found = self.find(name, scope, is_parameter)
        wanted = reference.get("type") if reference.tag == "event" else reference.tag
        if found is None:
            known = [key for of_parameter, key in self._public if of_parameter == is_parameter]
            hint = f"{suggest(name, known)} If another file defines it, add that file with --with or under 'import'."
            raise reference.error(f"the {wanted or 'event'} '{shorten(name)}' is not defined", hint.strip())
        if wanted not in ("", found.kind):
            raise reference.error(f"'{shorten(name)}' is a {found.kind}, not a {shorten(wanted)}")
        return found

    def in_order(self, kind: str) -> tuple[list[Definition], list[Definition]]:
        """The gates or the parameters, each after those that it uses; and those of them that no other uses."""
        needs: dict[Definition, list[Definition]] = {}
        for definition in self.definitions:
            if definition.kind == kind:
                references = (e for e in descendants(definition.element) if e.tag in (kind, "event"))
                used = (self.resolve(reference, definition.scope) for reference in references)
                needs[definition] = [other for other in used if other.kind == kind]
        try:
            ordered = list(TopologicalSorter(needs).static_order())
        except CycleError as error:
            cycle: list[Definition] = error.args[1][::-1]
            names = shorten(" -> ".join(definition.name for definition in cycle), 300)
            raise cycle[0].element.error(f"these {kind}s form a cycle: {names}") from None
        in_use = {other for others in needs.values() for other in others}
        return ordered, [definition for definition in needs if definition not in in_use]
