"""What the reader of every section needs: the names in scope, and somewhere to note mistakes and uses."""

from dataclasses import dataclass, field
from pathlib import Path

import sympy

from derive.errors import InputError
from derive.expressions import reader
from derive.expressions.atoms import t
from derive.spec.nodes import Node, Problems
from derive.spec.parameters import Parameter, refuse_lost_power
from derive.spec.uses import Role, Use, check_units

_KEYS_OF_LAWS = ("after", "life", "repair_time")


@dataclass
class Reading:
    """An importer may add `parameters`. `folder` is where `import` paths start."""

    scope: reader.Scope
    parameters: dict[str, Parameter]
    problems: Problems
    folder: Path
    uses: list[Use] = field(default_factory=list)

    def number(
        self, node: Node, role: Role, scope: reader.Scope | None = None, timed: bool = False, law: bool = False
    ) -> sympy.Expr:
        """The expression in `node`, which may depend on time only if `timed`. Some durations may be a `law`."""
        takes_law = role == "duration" and (law or node.key.casefold() in _KEYS_OF_LAWS)
        scope = scope or self.scope
        with node.placed():
            conversions = scope.clock and scope.clock.conversions
            expression = (reader.read_law if takes_law else reader.read_number)(node.text(), scope)
            if scope.clock and scope.clock.conversions != conversions:
                known = {p.symbol: p.unit.dimension for p in self.parameters.values() if p.unit}
                check_units(node.text(), Use(expression, role, node.key, node.location), scope, known)
            if any(abs(factor) is sympy.oo for factor in sympy.Mul.make_args(expression) if factor.is_Number):
                raise InputError("this must be finite")
            if role in ("rate", "probability"):
                refuse_lost_power(node.text())
            if t in expression.free_symbols and not timed:
                hint = "Only a component's 'works' and 'fails' may."
                raise InputError("this cannot depend on the time t", hint=hint)
        self.use(expression, role, node)
        return expression

    def guard(self, node: Node, scope: reader.Scope) -> sympy.Basic:
        """A condition on the variables of a chain."""
        with node.placed():
            condition = reader.read_condition(node.text(), scope)
            if condition.is_Symbol or any(part.is_Symbol for part in condition.args if not condition.is_Relational):
                raise InputError("a variable is a number, not a condition", hint="Compare it, as in 'failed > 0'.")
        self.use(condition, "guard", node)
        return condition

    def use(self, expression: sympy.Basic, role: Role, node: Node) -> None:
        """Notes an expression, to be checked for its role once the whole spec is read."""
        self.uses.append(Use(expression, role, node.key, node.location))
