"""The section `laws`."""

import sympy

from derive.expressions import reader
from derive.expressions.distributions import Distribution
from derive.spec import parameters, schema
from derive.spec.nodes import Node
from derive.spec.reading import Reading

SCHEMA = schema.named(schema.either("", schema.text(), {"type": "null"}), "Laws of random times. An empty one is any.")


def read_laws(node: Node, symbols: dict[str, sympy.Basic], reading: Reading) -> None:
    """Adds each law to `symbols`, the scope."""
    for name, key, value in node.entries():
        with reading.problems.caught(), value.placed():
            if parameters.check_name(key, "law") in symbols or name == "t":
                raise key.error(f"'{name}' is already a parameter or the time")
            general = Distribution("general", sympy.Symbol(name))
            symbols[name] = general if value.is_empty else reader.read(value.text(), reading.scope)
