"""`kind: consecutive`."""

from collections.abc import Mapping

from derive.expressions.measure_reader import ModelNames
from derive.models.consecutive import MEMBER, Consecutive
from derive.spec import components, schema
from derive.spec.nodes import Node
from derive.spec.reading import Reading

_OF_A_MEMBER = ("works", "fails", "failure", "repair", "life", "repair_time", "model")
_MOST_MEMBERS_NAMED = 1000
SCHEMA = schema.record(
    {
        "kind": schema.choice("Like members in a row, down while some neighbours have all failed.", "consecutive"),
        "about": schema.text("A heading for the model in reports."),
        "count": schema.text("The number of members, n."),
        "run": schema.text("How many failed neighbours bring it down, k."),
        "circular": schema.flag("Whether the last member is a neighbour of the first. Default: false."),
        **{key: components.KEYS[key] for key in _OF_A_MEMBER},
    },
    ("kind", "count", "run"),
)


def names(fields: Mapping[str, Node], reading: Reading) -> ModelNames:
    """The members, where `count` is a plain number."""
    written = fields["count"].text() if "count" in fields else ""
    count = min(int(written), _MOST_MEMBERS_NAMED) if written.isdecimal() and len(written) < 10 else 0
    return ModelNames(components=tuple(f"{MEMBER}_{i + 1}" for i in range(count)))


def read_consecutive(node: Node, fields: Mapping[str, Node], reading: Reading) -> Consecutive:
    """The model in `fields`."""
    if "count" not in fields or "run" not in fields:
        raise node.error("a consecutive structure needs 'count' and 'run'")
    own = {key: value for key, value in fields.items() if key in ("count", *_OF_A_MEMBER)}
    group = components.read_component(MEMBER, node, own, reading)
    if group.model == node.key:
        raise fields["model"].error(f"'{node.key}' cannot be made of copies of itself")
    model = Consecutive(
        group, reading.number(fields["run"], "size"), "circular" in fields and fields["circular"].flag()
    )
    model.check()
    return model
