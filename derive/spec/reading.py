"""What the reader of every section needs: the names in scope, and somewhere to note mistakes and uses."""

from dataclasses import dataclass, field, replace
from pathlib import Path

import sympy

from derive.errors import InputError
from derive.expressions import reader
from derive.expressions.atoms import t
from derive.expressions.units import Dimension, of_time
from derive.spec.nodes import Node, Problems
from derive.spec.parameters import Parameter, refuse_lost_power
from derive.spec.uses import Role, Use

_TIME_UNIT = sympy.Dummy("time")


@dataclass
class Reading:
    """An importer may add `parameters`. `folder` is where `import` paths start."""

    scope: reader.Scope
    parameters: dict[str, Parameter]
    problems: Problems
    folder: Path
    uses: list[Use] = field(default_factory=list)

    def number(self, node: Node, role: Role, scope: reader.Scope | None = None, timed: bool = False) -> sympy.Expr:
        """The expression in `node`, which may depend on time only if `timed`."""
        scope = scope or self.scope
        with node.placed():
            conversions = scope.clock and scope.clock.conversions
            expression = reader.read_number(node.text(), scope)
            if scope.clock and scope.clock.conversions != conversions:
                self._check_units(node, role, replace(scope, clock=replace(scope.clock, mark=_TIME_UNIT)))
            if any(abs(factor) is sympy.oo for factor in sympy.Mul.make_args(expression) if factor.is_Number):
                raise InputError("this must be finite")
            if role in ("rate", "probability"):
                refuse_lost_power(node.text())
            if t in expression.free_symbols and not timed:
                hint = "Only a component's 'works' and 'fails' may."
                raise InputError("this cannot depend on the time t", hint=hint)
        self.use(expression, role, node)
        return expression

    def _check_units(self, node: Node, role: Role, marked: reader.Scope) -> None:
        """Once converted, `24 h` is a bare number that would pass for a rate."""
        known: dict[sympy.Symbol, Dimension] = {p.symbol: p.unit.dimension for p in self.parameters.values() if p.unit}
        use = Use(reader.read_number(node.text(), marked), role, node.key, node.location)
        use.check_dimension(known | {_TIME_UNIT: of_time(1)})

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
