"""`kind: system`, and the keys that networks share with it."""

from collections.abc import Mapping
from dataclasses import replace
from typing import Any, Literal
from weakref import WeakKeyDictionary

import sympy

from derive.algebra.boolean import logic
from derive.errors import suggest
from derive.expressions import reader
from derive.expressions.measure_reader import ModelNames
from derive.models.laws import Tested
from derive.models.phases import during
from derive.models.renewal import with_plain_rates
from derive.models.scheduled import PhasedMission
from derive.models.system import CommonCause, Component, System
from derive.models.topology import Topology
from derive.models.validity import check_system
from derive.spec import components, phases, schema
from derive.spec.conditions import read_structure
from derive.spec.nodes import Node
from derive.spec.reading import Reading

_CAUSE = schema.record(
    {
        "members": schema.one_or_more(schema.text(), "Like components, or one group."),
        "name": schema.text("Names its events in cut sets."),
        "beta": schema.text("The share of failures that take all members."),
        "beta_hidden": schema.text("That share of the hidden failures of tested members. Default: 'beta'."),
        "beta_detected": schema.text("That share of their detected failures. Default: 'beta'."),
        "alpha": schema.list_of(schema.text(), "Alpha factors for 1, 2, ... members."),
        "mgl": schema.list_of(schema.text(), "Multiple Greek letters: beta, gamma, ..."),
    },
    ("members",),
)
SHARED_KEYS = {
    "about": schema.text("A heading for the model in reports."),
    "crews": schema.text("How many members can be under repair at once. Default: all."),
    "repair_order": schema.choice("Who gets a crew first.", "priority", "fifo", "shared"),
    "fail_while_down": schema.flag("Whether members go on failing while the system is down. Default: true."),
    "common_cause": schema.one_or_more(_CAUSE),
}
SCHEMA = schema.record(
    {
        "kind": schema.choice("Components and a Boolean condition.", "system"),
        "components": schema.named(components.SCHEMA),
        "up": schema.text("The working condition. A component's name means that it works."),
        "blocks": schema.named(schema.text(), "Named parts of 'up'."),
        "down": schema.text("The failure condition. A component's name means that it has failed."),
        "gates": schema.named(schema.text(), "Named parts of 'down'."),
        "phases": phases.SCHEMA,
        "import": schema.one_or_more(schema.text(), "Open-PSA XML files, in place of components and gates."),
        "top": schema.text("The gate of the imported files to take as the top event, if there are several."),
        **SHARED_KEYS,
    },
    ("kind",),
)
_trees: WeakKeyDictionary[Node, tuple[Node | None, System]] = WeakKeyDictionary()


def _imported(fields: Mapping[str, Node], reading: Reading) -> System:
    """Read once, though both `names` and `read_system` need it."""
    from derive.spec.importers import open_psa

    paths = fields["import"]
    for key in ("components", "up", "blocks", "down", "gates", "phases"):
        if key in fields:
            raise fields[key].error(f"'{key}' does not go with 'import'")
    if not paths.one_or_more():
        raise paths.error("'import' names no file")
    top = fields.get("top")
    if paths not in _trees or _trees[paths][0] is not top:  # through a YAML alias, models can share `paths`
        _trees[paths] = top, open_psa.read(paths.one_or_more(), top, reading)
    return _trees[paths][1]


def names(fields: Mapping[str, Node], reading: Reading) -> ModelNames:
    """The components, which expressions may mention before the system is read."""
    if "import" in fields:
        return ModelNames(components=tuple(_imported(fields, reading).by_name))
    listed = fields["components"].entries() if "components" in fields else ()
    return ModelNames(components=tuple(name for name, _, _ in listed))


def read_system(node: Node, fields: Mapping[str, Node], reading: Reading) -> System | PhasedMission:
    """A system given by its components and a condition or phases, or imported from Open-PSA files."""
    if "import" in fields:
        tree = _imported(fields, reading)
        system = assemble(node, fields, tree.components, tree.structure, "down", reading)
        return replace(system, common_cause=tree.common_cause + system.common_cause, mission=tree.mission)
    if "top" in fields:
        raise fields["top"].error("'top' has no meaning without 'import'")
    if "components" not in fields or not fields["components"].entries():
        raise node.error("a system needs 'components' or 'import'")
    sense = _sense(node, fields)
    helpers, other = ("blocks", "gates") if sense == "up" else ("gates", "blocks")
    if other in fields:
        raise fields[other].error(f"'{other}' does not go with '{sense}'", f"Use '{helpers}'.")
    parts = []
    for name, key, entry in fields["components"].entries():
        with reading.problems.caught():
            given = entry.fields(components.SCHEMA, reading.problems)
            parts.append(components.read_component(name, key, given, reading))
    known = names(fields, reading).components
    if "phases" in fields:
        stages = phases.read_phases(fields["phases"], fields.get(helpers), known, parts, reading)
        structure: logic.Condition = logic.Gate("or" if sense == "up" else "and", tuple(x.structure for x in stages))
    else:
        structure = read_structure(fields[sense], fields.get(helpers), known, reading)
    used = set(logic.variables(structure))
    if "rewards" in fields:
        used.update(word for text in fields["rewards"].scalars() for word in reader.words(text))
    for part in parts:
        if part.name not in used and not reading.problems.errors:
            reading.problems.warn(f"the component '{part.name}' does not appear in '{sense}'", part.location)
    system = assemble(node, fields, tuple(parts), structure, sense, reading)
    if "phases" not in fields:
        return system
    mission = PhasedMission(system, stages)
    for phase in () if reading.problems.errors else stages:
        check_system(during(mission, phase))
    return mission


def _sense(node: Node, fields: Mapping[str, Node]) -> Literal["up", "down"]:
    if "phases" in fields:
        for key in ("up", "down", "rewards"):
            if key in fields:
                raise fields[key].error(f"'{key}' does not go with 'phases'")
        return phases.sense_of(fields["phases"])
    if ("up" in fields) == ("down" in fields):
        raise node.error("a system needs exactly one of 'up' and 'down'")
    return "up" if "up" in fields else "down"


def assemble(
    node: Node,
    fields: Mapping[str, Node],
    parts: tuple[Component, ...],
    structure: logic.Condition | Topology,
    sense: Literal["up", "down"],
    reading: Reading,
) -> System:
    """A system with the options in `SHARED_KEYS`."""
    options: dict[str, Any] = {}
    if "crews" in fields and fields["crews"].text().casefold() != "all":
        options["crews"] = reading.number(fields["crews"], "size")
    if "repair_order" in fields:
        options["repair_order"] = fields["repair_order"].word("priority", "fifo", "shared")
    if "fail_while_down" in fields:
        options["fail_while_down"] = fields["fail_while_down"].flag()
    if "common_cause" in fields and not reading.problems.errors:
        options["common_cause"] = tuple(_cause(item, parts, reading) for item in fields["common_cause"].one_or_more())
    return with_plain_rates(System(parts, structure, sense, location=fields.get("crews", node).location, **options))


def _cause(node: Node, parts: tuple[Component, ...], reading: Reading) -> CommonCause:
    fields = node.fields(_CAUSE)
    known = [part.name for part in parts]
    for member in fields["members"].one_or_more():
        if member.name() not in known:
            raise member.error(f"unknown component '{member.text()}'", suggest(member.name(), known))
    kinds: list[Any] = [kind for kind in ("beta", "alpha", "mgl") if kind in fields]
    members = tuple(member.name() for member in fields["members"].one_or_more())
    own = _shares_by_kind(fields, [part for part in parts if part.name in members], reading)
    if own and not kinds:
        kinds = ["beta"]
    if len(kinds) != 1:
        raise node.error("a common-cause group has exactly one of 'beta', 'alpha' and 'mgl'")
    factors: tuple[sympy.Expr, ...] = (sympy.S.Zero,)
    if kinds[0] in fields:
        factors = tuple(reading.number(item, "probability") for item in fields[kinds[0]].one_or_more())
    if kinds == ["alpha"] and sympy.Add(*factors).is_number and sympy.Add(*factors) != 1:
        reading.problems.warn("the alpha factors do not sum to 1; only their ratios count", node.location)
    name = fields["name"].name() if "name" in fields else ""
    return CommonCause(members, kinds[0], factors, name, node.location, **own)


def _shares_by_kind(fields: Mapping[str, Node], members: list[Component], reading: Reading) -> dict[str, sympy.Expr]:
    shares = {}
    for kind in ("hidden", "detected"):
        if (key := f"beta_{kind}") in fields:
            if not all(isinstance(part.law, Tested) for part in members):
                raise fields[key].error(f"'{key}' is for members with 'hidden' and 'test'", "Use 'beta'.")
            if "alpha" in fields or "mgl" in fields:
                raise fields[key].error(f"'{key}' does not go with 'alpha' or 'mgl'")
            shares[kind] = reading.number(fields[key], "probability")
    return shares
