"""Fault trees in the Open-PSA Model Exchange Format. An element that is not understood is refused by name."""

from collections.abc import Sequence
from dataclasses import replace
from decimal import Decimal
from typing import Literal, cast

import sympy

from derive import limits
from derive.algebra.balls.evaluation import certified, evaluate, sign
from derive.algebra.boolean import logic
from derive.algebra.boolean.logic import Condition, Gate, Operator
from derive.errors import DeriveError, InputError, Location, shorten
from derive.expressions import guarded
from derive.expressions.atoms import t
from derive.expressions.names import canonical, fresh
from derive.models.laws import Probability
from derive.models.system import CommonCause, Component, System
from derive.spec.importers import psa_laws
from derive.spec.importers.documents import Element, imported_text, xml_tree
from derive.spec.importers.psa_index import EVENTS, Definition, Index, Scope, content, descendants
from derive.spec.importers.psa_laws import Bound, unsupported
from derive.spec.nodes import Node
from derive.spec.parameters import Parameter
from derive.spec.reading import Reading
from derive.spec.uses import Use

MISSION_TIME = 8760
_CAUSES: dict[str, Literal["beta", "alpha", "mgl", "phi"]] = {
    "beta-factor": "beta",
    "alpha-factor": "alpha",
    "MGL": "mgl",
    "phi-factor": "phi",
}
_ARITIES = {"not": 1, "imply": 2}
_CONNECTIVES = ("and", "or", "xor", "iff", "nand", "nor", "atleast", "cardinality", *_ARITIES)
_OTHER_UNITS = ("years", "years-1", "fit")
# Factors are often written to four places.
_ROUNDING = Decimal("0.0001")


def read(paths: Sequence[Node], top: Node | None, reading: Reading) -> System:
    """Constant parameters of the files join those of the spec."""
    roots = [xml_tree(*imported_text(path, reading.folder)) for path in paths]
    return _Reader(Index(roots), reading).system(top, Location(roots[0].file))


def _only(element: Element, what: str) -> Element:
    children = content(element)
    if len(children) != 1:
        raise element.error(f"<{element.tag}> must hold exactly one {what}, not {len(children)}")
    return children[0]


def _about(element: Element) -> str:
    return " ".join(label.text for label in element.all("label"))


def _truth(element: Element) -> bool:
    if element.tag != "constant":
        raise unsupported(element, " in place of <constant>")
    return psa_laws.truth(element)


def _check_unit(reference: Element, defined_in: str, what: str) -> None:
    """The format does not say that a reference converts, and other tools refuse one in another unit."""
    unit = reference.get("unit")
    if unit and unit != defined_in and (unit in _OTHER_UNITS or defined_in in _OTHER_UNITS):
        have = f"is in {shorten(defined_in)}" if defined_in else "has no unit"
        hint = "Units are not converted. Remove 'unit' here, and convert with <mul> or <div>."
        raise reference.error(f"{what} {have}, but is asked for in {shorten(unit)}", hint)


def _count(element: Element, attribute: str, most: int) -> int:
    text = element.required(attribute)
    if not (text.isascii() and text.isdigit() and len(text) < 10 and int(text) <= most):
        raise element.error(f"'{attribute}' must be a whole number from 0 to {most}, not '{shorten(text)}'")
    return int(text)


def _at_the_end(value: sympy.Expr) -> sympy.Expr:
    return guarded.substitute(value, {t: sympy.Integer(MISSION_TIME)})


class _Reader:
    def __init__(self, index: Index, reading: Reading) -> None:
        self.index = index
        self.reading = reading
        self.gates: dict[Definition, Condition] = {}
        self.parameters: dict[Definition, sympy.Expr] = {}
        self.sizes: dict[Definition, int] = {}
        self.renewals: dict[Definition, str] = {}
        self.remarks: dict[str, Location] = {}

    def system(self, top: Node | None, place: Location) -> System:
        for definition in self.index.in_order("parameter")[0]:
            self.parameters[definition] = self.parameter(definition)
        gates, tops = self.index.in_order("gate")
        for gate in gates:
            built = self.formula(_only(gate.element, "formula"), gate.scope)
            self.gates[gate] = replace(built, name=gate.name) if isinstance(built, Gate) and not built.name else built
        structure = self.gates[self.top(top, tops, place)]
        if rules := [self.substitution(rule) for rule in self.index.substitutions]:
            structure = Gate("and", (structure, *rules))

        parts: dict[str, Component] = {}
        causes = tuple(self.cause(group, parts) for group in self.index.causes)
        used = set(logic.variables(structure))
        for event in self.index.definitions:
            if event.element.tag == "define-basic-event" and (event.name in used or content(event.element)):
                component = self.component(event, event.element)
                if event.name in used:  # the others are only checked
                    parts[event.name] = component
        timed = any(isinstance(part.law, Probability) and part.law.is_timed for part in parts.values())
        if timed and "t" not in self.reading.parameters:
            self.reading.parameters["t"] = Parameter("t", sympy.Integer(MISSION_TIME), about="mission time")
        self.warn_of_gaps(used)
        for message, location in self.remarks.items():
            self.reading.problems.warn(message, location)
        return System(tuple(parts.values()), structure, "down", common_cause=causes, location=place, mission=True)

    def warn_of_gaps(self, used: set[str]) -> None:
        if unread := self.index.unread:
            tags = ", ".join(dict.fromkeys(f"<{element.tag}>" for element in unread))
            self.remarks[f"event trees are not read ({tags}); results are for the fault tree alone"] = unread[
                0
            ].location
        if undeclared := [event for event in self.index.undeclared if event.name in used]:
            names = shorten(", ".join(event.name for event in undeclared), 200)
            message = f"not defined, so taken as basic events without a probability: {names}"
            self.remarks[f"{message}. If another file defines them, add it"] = undeclared[0].element.location

    def top(self, chosen: Node | None, tops: list[Definition], place: Location) -> Definition:
        listed = shorten(", ".join(gate.name for gate in tops), 5000)
        if chosen:
            gate = self.index.find(chosen.text())
            if gate not in self.gates:
                where = chosen.location if chosen.location.line else place
                raise InputError(f"there is no gate '{chosen.text()}'", where, f"The top gates are {listed}.")
            assert gate is not None
            return gate
        if not tops:
            raise InputError("the model defines no gate", place, "Add the file that holds the fault tree.")
        if len(tops) > 1:
            hint = "Choose one with --top, or with the key 'top' where a spec imports the file."
            raise tops[1].element.error(f"there are several top gates: {listed}", hint)
        return tops[0]

    def formula(self, element: Element, scope: Scope) -> Condition:
        tag = element.tag
        if tag in (*EVENTS, "event", "constant"):
            if element.children:
                raise unsupported(element.children[0], f" inside <{tag}>")
            return _truth(element) if tag == "constant" else self.event(self.index.resolve(element, scope))
        if tag not in _CONNECTIVES:
            raise unsupported(element)
        inputs = tuple(self.formula(child, scope) for child in element.children)
        if not inputs or len(inputs) != _ARITIES.get(tag, len(inputs)):
            raise element.error(f"<{tag}> cannot have {len(inputs)} argument(s)")
        if tag == "atleast":
            return Gate("atleast", inputs, _count(element, "min", len(inputs)))
        if tag == "cardinality":
            most = _count(element, "max", len(inputs))
            too_many = logic.joined("atleast", inputs, most + 1)
            return Gate("and", (Gate("atleast", inputs, _count(element, "min", most)), logic.negation(too_many)))
        if tag == "imply":
            return Gate("or", (Gate("not", inputs[:1]), inputs[1]))
        if tag == "iff" and len(inputs) % 2:  # it is associative, so its negations cancel in pairs
            return Gate("xor", inputs)
        negated: dict[str, Operator] = {"nand": "and", "nor": "or", "iff": "xor"}
        return Gate("not", (Gate(negated[tag], inputs),)) if tag in negated else Gate(cast(Operator, tag), inputs)

    def event(self, event: Definition) -> Condition:
        if event.kind == "house-event":
            return bool(content(event.element)) and _truth(_only(event.element, "constant"))
        return self.gates[event] if event.kind == "gate" else event.name

    def substitution(self, rule: Definition) -> Condition:
        """A declarative substitution is the constraint that its hypothesis implies its target."""
        parts = content(rule.element)
        for part in parts:
            if part.tag not in ("hypothesis", "target"):
                raise unsupported(part, " in <define-substitution>")
        if [part.tag for part in parts] != ["hypothesis", "target"]:
            raise rule.element.error("<define-substitution> needs a <hypothesis> and then a <target>")
        hypothesis, target = (self.formula(_only(part, "formula"), rule.scope) for part in parts)
        return logic.joined("or", (logic.negation(hypothesis), target), name=rule.name)

    def expression(self, holder: Element, owner: Definition) -> sympy.Expr:
        """The one expression in `holder`. Notes its written size, and any law of repair in it, under `owner`."""

        def parameter(reference: Element) -> sympy.Expr:
            other = self.index.resolve(reference, owner.scope)
            _check_unit(reference, other.element.get("unit"), f"'{shorten(other.name)}'")
            self.sizes[owner] = self.sizes.get(owner, 1) + self.sizes.get(other, 1)
            limits.check("terms", self.sizes[owner], "the size of a parameter, written out,")
            if other in self.renewals:
                self.renewals[owner] = self.renewals[other]
            return self.parameters[other]

        body = _only(holder, "expression")
        for element in descendants(body):
            if element.tag in psa_laws.RENEWING:
                self.renewals[owner] = f"<{element.tag}>"
                if len(element.children) == 11:
                    message = "in <periodic-test>, a bad restart follows a repair and never a test alone, as in SCRAM"
                    if psa_laws.expression(element.children[9], parameter, self.require) != 0:
                        self.remarks.setdefault(message, element.location)
            elif element.tag.endswith("-deviate"):
                self.remarks.setdefault("each random deviate is taken at its mean", element.location)
            elif element.tag in psa_laws.MISSION_TIMES:
                _check_unit(element, "hours", "the mission time")
        return psa_laws.expression(body, parameter, self.require)

    def require(self, element: Element, what: str, number: sympy.Expr, bound: Bound) -> None:
        """Refuses a number outside its bound, at the values that the files give."""
        if number.has(t):
            return
        if number.free_symbols and bound in ("from 0 to 1", "0 or 1"):  # --set can move it
            self.reading.uses.append(Use(number, "probability", what, element.location))
        value = self.value(number)
        allowed = {
            "positive": value > 0,
            "at least 0": value >= 0,
            "from 0 to 1": 0 <= value <= 1,
            "0 or 1": value in (0, 1),
        }
        if not allowed[bound]:
            raise element.error(f"{what} must be {bound}, but is {float(value):.10g}")

    def value(self, number: sympy.Expr) -> Decimal:
        declared = (self.reading.parameters[symbol.name] for symbol in number.free_symbols)
        values = {parameter.symbol: parameter.value for parameter in declared if parameter.value is not None}
        return certified(lambda: evaluate(number, values)).decimal

    def parameter(self, definition: Definition) -> sympy.Expr:
        element = definition.element
        if element.get("unit") in _OTHER_UNITS:
            message = f"'{definition.name}' is in {element.get('unit')}; its number is used as written, unconverted"
            self.reading.problems.warn(message, element.location)
        value = self.expression(element, definition)
        try:
            is_parameter = not value.free_symbols and sign(value, {}) >= 0
        except DeriveError as error:
            raise error.at(element.location) from None
        return self.declare(definition.name, value, element) if is_parameter else value

    def declare(self, name: str, value: sympy.Expr | None, element: Element) -> sympy.Symbol:
        """A parameter of the spec, under another name if its own already means something else."""
        declared = self.reading.parameters
        name = canonical(name).replace('"', "_")
        if name == "t" or (name in declared and declared[name].value != value):
            taken, name = name, fresh(name, {*declared, "t"})
            self.reading.problems.warn(f"the name '{taken}' is taken, so this parameter is '{name}'", element.location)
        parameter = Parameter(name, value, about=_about(element), location=element.location)
        return declared.setdefault(name, parameter).symbol

    def probability(self, holder: Element, owner: Definition) -> sympy.Expr:
        value = self.expression(holder, owner)
        if not (value.is_Rational and 0 <= value.p <= value.q):
            # The numbers in a law have no declared dimension, so it is checked at a time that has none either.
            self.reading.uses.append(Use(_at_the_end(value), "probability", owner.name, holder.location))
        return value

    def component(self, event: Definition, holder: Element) -> Component:
        """An event without an expression gets a parameter without a value."""
        if content(holder):
            fails = self.probability(holder, event)
        else:
            fails = self.declare(f"q_{event.name}", None, holder)
            self.reading.uses.append(Use(fails, "probability", event.name, holder.location))
        law = Probability(fails, of_working=False, renewal=self.renewals.get(event, ""))
        return Component(event.name, law, about=_about(holder), location=holder.location)

    def cause(self, group: Definition, parts: dict[str, Component]) -> CommonCause:
        """Adds the members to `parts`."""
        element, model = group.element, group.element.required("model")
        if model not in _CAUSES:
            raise unsupported(element, f" with the model '{shorten(model)}'")
        for child in content(element):
            if child.tag not in ("members", "distribution", "factors", "factor"):
                raise unsupported(child, " in <define-CCF-group>")
        members = [self.index.resolve(member, group.scope).name for member in element.all("members", "basic-event")]
        if len(members) < 2 or len(element.all("distribution")) != 1:
            raise element.error("<define-CCF-group> needs at least two <members> and one <distribution>")
        law = self.component(group, element.all("distribution")[0])
        parts |= {name: replace(law, name=name) for name in members}

        lowest = {"beta": len(members), "mgl": 2}.get(_CAUSES[model], 1)
        factors: dict[int, sympy.Expr] = {}
        level = lowest - 1
        for factor in (*element.all("factor"), *(f for listed in element.all("factors") for f in listed.children)):
            if factor.tag != "factor":
                raise unsupported(factor, " in <factors>")
            level = _count(factor, "level", len(members)) if factor.get("level") else level + 1
            if level in factors or not lowest <= level <= len(members):
                raise factor.error(f"the {model} model takes one factor for each level from {lowest} to {len(members)}")
            factors[level] = self.probability(factor, group)
        if not factors or sorted(factors) != list(range(lowest, max(factors) + 1)):
            raise element.error(f"a factor of '{group.name}' is missing")
        listed = tuple(factors.get(level, sympy.S.Zero) for level in range(lowest, len(members) + 1))
        if _CAUSES[model] in ("alpha", "phi"):
            self.check_total(group, sympy.Add(*listed), _CAUSES[model])
        return CommonCause(tuple(members), _CAUSES[model], listed, group.name, element.location)

    def check_total(self, group: Definition, total: sympy.Expr, kind: str) -> None:
        what, location = f"the {kind} factors of '{shorten(group.name)}'", group.element.location
        value = self.value(_at_the_end(total))
        if abs(value - 1) <= _ROUNDING:
            if kind == "phi" and value == 1 and total.free_symbols - {t}:  # --set can move it
                self.reading.uses.append(Use(total, "total", group.name, location))
        elif kind == "phi" or value == 0:
            raise InputError(f"{what} must sum to 1, but sum to {float(value):.10g}", location)
        else:
            self.remarks[f"{what} do not sum to 1; only their ratios count"] = location
