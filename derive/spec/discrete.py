"""`kind: discrete`."""

from collections.abc import Mapping

from derive.expressions.measure_reader import ModelNames
from derive.models.discrete import DiscreteChain
from derive.spec import schema
from derive.spec.nodes import Node
from derive.spec.reading import Reading

SCHEMA = schema.record({"kind": schema.choice("", "discrete")}, ("kind",))


def names(fields: Mapping[str, Node], reading: Reading) -> ModelNames:
    """What expressions may mention before the model is read."""
    return ModelNames()


def read_discrete(node: Node, fields: Mapping[str, Node], reading: Reading) -> DiscreteChain:
    """The model in `fields`."""
    raise node.error("this kind cannot be read")
