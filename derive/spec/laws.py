"""The sections `laws` and `define`, whose entries may use each other in any order."""

import sympy

from derive.expressions import guarded, reader
from derive.expressions.distributions import Distribution, as_law
from derive.expressions.syntax import parse
from derive.spec import parameters, schema
from derive.spec.conditions import in_dependency_order
from derive.spec.nodes import Node
from derive.spec.reading import Reading

Defines = dict[str, sympy.Basic]

SCHEMA = schema.named(schema.either("", schema.text(), {"type": "null"}), "Laws of random times. An empty one is any.")


def read_names(defined: Node, laws: Node, symbols: Defines, reading: Reading) -> tuple[Defines, Defines]:
    """Each definition in the parameters alone, and as it was written. They and the laws join `symbols`, the scope."""
    nodes, needs, law_names = {}, {}, set()
    for section, what in ((laws, "law"), (defined, "definition")):
        for name, key, value in section.entries():
            with reading.problems.caught(), value.placed():
                if parameters.check_name(key, what) in symbols or name == "t":
                    taken = "a law" if name in law_names else "a parameter or the time"
                    raise key.error(f"'{name}' is already {taken}")
                symbols[name] = sympy.Symbol(name)  # stays only if the definition is wrong
                if what == "law":
                    law_names.add(name)
                    symbols[name] = Distribution("general", symbols[name])
                    if value.is_empty:
                        reading.use(symbols[name], "duration", value)
                        continue
                needs[name] = set(reader.names_in(parse(value.text())))
                nodes[name] = value
    sizes: dict[str, int] = {}
    for name in in_dependency_order(needs, nodes, "definitions"):
        with reading.problems.caught(), nodes[name].placed():
            sizes[name] = guarded.written_size(parse(nodes[name].text()), sizes)
            if name in law_names:
                symbols[name] = as_law(reading.number(nodes[name], "duration", law=True))
            else:
                symbols[name] = reader.read(nodes[name].text(), reading.scope)
    defines = {name: symbols[name] for name in nodes if name not in law_names}
    unopened = reading.scope.with_symbols(*(name for name, body in defines.items() if isinstance(body, sympy.Expr)))
    uses_others = [name for name in defines if needs[name] & defines.keys() and not reading.problems.errors]
    return defines, defines | {name: reader.read(nodes[name].text(), unopened) for name in uses_others}
