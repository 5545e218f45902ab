"""Fault trees in the Open-PSA Model Exchange Format. An element that is not understood is refused by name."""

from collections.abc import Sequence
from dataclasses import replace
from typing import Literal, cast

import sympy

from derive import limits
from derive.algebra.balls.evaluation import sign
from derive.algebra.boolean import logic
from derive.algebra.boolean.logic import Condition, Gate, Operator
from derive.errors import DeriveError, InputError, Location, shorten, suggest
from derive.expressions import guarded
from derive.expressions.atoms import t
from derive.expressions.names import canonical, fresh
from derive.models.laws import Probability
from derive.models.system import CommonCause, Component, System
from derive.spec.importers import psa_laws
from derive.spec.importers.documents import Element, imported_text, xml_tree
from derive.spec.importers.psa_index import EVENTS, Definition, Index, Scope, content, descendants
from derive.spec.importers.psa_laws import unsupported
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
_ARITIES = {"not": 1, "iff": 2, "imply": 2}
_CONNECTIVES = ("and", "or", "xor", "nand", "nor", "atleast", "cardinality", *_ARITIES)
_OTHER_UNITS = ("years", "years-1", "fit")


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
    value = element.required("value").casefold()
    if value not in ("true", "false", "1", "0"):
        raise element.error(f"a <constant> is true or false, not '{shorten(value)}'")
    return value in ("true", "1")


def _count(element: Element, attribute: str, most: int) -> int:
    text = element.required(attribute)
    if not (text.isascii() and text.isdigit() and len(text) < 10 and int(text) <= most):
        raise element.error(f"'{attribute}' must be a whole number from 0 to {most}, not '{shorten(text)}'")
    return int(text)


class _Reader:
    def __init__(self, index: Index, reading: Reading) -> None:
        self.index = index
        self.reading = reading
        self.gates: dict[Definition, Condition] = {}
        self.parameters: dict[Definition, sympy.Expr] = {}
        self.sizes: dict[Definition, int] = {}
        self.renewals: dict[Definition, str] = {}
        self.deviate: Element | None = None

    def system(self, top: Node | None, place: Location) -> System:
        for definition in self.index.in_order("parameter")[0]:
            self.parameters[definition] = self.parameter(definition)
        gates, tops = self.index.in_order("gate")
        for gate in gates:
            built = self.formula(_only(gate.element, "formula"), gate.scope)
            self.gates[gate] = replace(built, name=gate.name) if isinstance(built, Gate) and not built.name else built
        structure = self.gates[self.top(top, gates, tops, place)]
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
        if self.deviate:
            self.reading.problems.warn("each random deviate is taken at its mean", self.deviate.location)
        return System(tuple(parts.values()), structure, "down", common_cause=causes, location=place, mission=True)

    def top(self, chosen: Node | None, gates: list[Definition], tops: list[Definition], place: Location) -> Definition:
        if chosen:
            by_name = {gate.name: gate for gate in gates}
            if chosen.text() not in by_name:
                raise chosen.error(f"there is no gate '{chosen.text()}'", suggest(chosen.text(), by_name, "gates"))
            return by_name[chosen.text()]
        if not tops:
            raise InputError("the model defines no gate", place, "Add the file that holds the fault tree.")
        if len(tops) > 1:
            names = shorten(", ".join(gate.name for gate in tops), 200)
            hint = "Import the file in a spec, and choose one with the key 'top'."
            raise tops[1].element.error(f"there are several top gates: {names}", hint)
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
            self.sizes[owner] = self.sizes.get(owner, 1) + self.sizes.get(other, 1)
            limits.check("terms", self.sizes[owner], "the size of a parameter, written out,")
            if other in self.renewals:
                self.renewals[owner] = self.renewals[other]
            return self.parameters[other]

        body = _only(holder, "expression")
        for element in descendants(body):
            if element.tag in psa_laws.RENEWING:
                self.renewals[owner] = f"<{element.tag}>"
            elif element.tag.endswith("-deviate"):
                self.deviate = self.deviate or element
        return psa_laws.expression(body, parameter)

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
            at_the_end = guarded.substitute(value, {t: sympy.Integer(MISSION_TIME)})
            self.reading.uses.append(Use(at_the_end, "probability", owner.name, holder.location))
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
        return CommonCause(tuple(members), _CAUSES[model], listed, group.name, element.location)
