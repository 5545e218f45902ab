"""`kind: network`."""

from __future__ import annotations

from collections.abc import Mapping

from derive.expressions.reader import ModelNames
from derive.models.system import System
from derive.spec import schema
from derive.spec.nodes import Node
from derive.spec.reading import Reading

SCHEMA = schema.record({"kind": schema.choice("A system whose condition is connectivity.", "network")}, ("kind",))


def names(fields: Mapping[str, Node], reading: Reading) -> ModelNames:
    return ModelNames()


def read_network(node: Node, fields: Mapping[str, Node], reading: Reading) -> System:
    raise node.error("networks are not supported yet")
