"""The key `rewards` of a model."""

from derive.models.model import Model
from derive.spec import schema
from derive.spec.nodes import Node
from derive.spec.reading import Reading

SCHEMA = schema.named(schema.text(), "What the model earns or costs.")


def with_rewards(model: Model, name: str, node: Node, reading: Reading) -> Model:
    """The model called `name`, with the rewards in `node`."""
    raise node.error("rewards cannot be read")
