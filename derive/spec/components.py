"""A component's keys, which links and nodes share."""

from collections.abc import Mapping
from typing import Any

import sympy

from derive.errors import suggest
from derive.expressions.atoms import Measure, t
from derive.expressions.distributions import Distribution, as_law
from derive.expressions.plain import plain
from derive.models.laws import Copy, Law, Probability, Rates, Renewal, Tested
from derive.models.system import Component
from derive.spec import schema
from derive.spec.nodes import Node
from derive.spec.reading import Reading
from derive.spec.uses import Role

KEYS = {
    "about": schema.text("What it is, for reports."),
    "failure": schema.text("The failure rate of a member."),
    "repair": schema.text("The repair rate of a member. Without it, a member stays failed."),
    "life": schema.text("The law of a member's time to failure, in place of 'failure'."),
    "repair_time": schema.text("The law of the time that a repair takes, in place of 'repair'."),
    "hidden": schema.text("The rate of failures that stay unnoticed until a test."),
    "test": schema.text("The period of the proof test, which finds every hidden failure."),
    "offset": schema.text("The time of the first proof test. Default: one period."),
    "staggered": schema.flag("Whether the tests of a group's members are spread evenly over the period."),
    "partial_test": schema.text("The period of a test that finds only some hidden failures."),
    "partial_share": schema.text("The share of hidden failures that the partial test finds."),
    "works": schema.text("The probability that a member works; it may depend on t."),
    "fails": schema.text("The probability that a member has failed; it may depend on t."),
    "model": schema.text("Each member is an independent copy of this model."),
    "count": schema.text("The number of like members. Default: 1."),
    "need": schema.text("How many members must work. Default: 1."),
    "standby": schema.text("The failure rate of a spare: hot (default), cold, or a rate."),
    "coverage": schema.text("The probability that a spare takes over from a failed active member."),
    "recovery": schema.text("The rate of the switch-over after a failure that was not covered."),
}
SCHEMA = schema.record(KEYS)
LAWS = ("hidden", "failure", "life", "works", "fails", "model")
_ROLES: dict[str, Role] = {"failure": "rate", "repair": "rate", "recovery": "rate", "count": "size", "need": "size"}
_ROLES |= {"works": "probability", "fails": "probability", "coverage": "probability"}
_ROLES |= {"life": "duration", "repair_time": "duration"}
_ROLES |= {"hidden": "rate", "partial_share": "probability"}
_ROLES |= {"test": "duration", "offset": "duration", "partial_test": "duration"}
_TEST_NEEDS = {"hidden": "test", "test": "hidden", "offset": "test", "staggered": "test", "partial_test": "test"}
_NEEDS = {
    "repair": "failure",
    "repair_time": "failure",
    "standby": "failure",
    "coverage": "failure",
    "recovery": "coverage",
}


def read_component(name: str, place: Node, fields: Mapping[str, Node], reading: Reading) -> Component:
    """`fields` may hold other keys too, such as a link's ends."""
    given: dict[str, Any] = {}
    for key, role in _ROLES.items():
        if key in fields:
            with reading.problems.caught():
                given[key] = reading.number(fields[key], role, timed=key in ("works", "fails"))
    _check_tests(fields)
    if "staggered" in fields:
        given["staggered"] = fields["staggered"].flag()
    laws = [law for law in LAWS if law in fields and not (law == "failure" and "hidden" in fields)]
    if len(laws) != 1:
        found = f", not {' and '.join(laws)}" if laws else ""
        raise place.error(f"'{name}' needs exactly one of 'failure', 'works', 'fails' and 'model'{found}")
    standby = fields["standby"].text().casefold() if "standby" in fields else "hot"
    for key, needed in _NEEDS.items():
        is_met = needed in fields or (laws[0] in ("life", "hidden") and key != "coverage" and needed == "failure")
        if key in fields and not is_met and not (key == "standby" and standby == "hot"):
            raise fields[key].error(f"'{key}' has no meaning without '{needed}'")
    for key in ("repair", "coverage"):
        if key in fields and "repair_time" in fields:
            raise fields[key].error(f"'{key}' does not go with 'repair_time'")
    if standby == "warm" and reading.scope.lookup("warm") is None:
        raise fields["standby"].error("for a warm spare, give its failure rate as 'standby'")
    if standby != "hot":
        given["standby"] = sympy.S.Zero if standby == "cold" else reading.number(fields["standby"], "rate")
    if "model" in fields:
        given["model"] = fields["model"].name()
        if given["model"] not in reading.scope.models:
            hint = suggest(given["model"], reading.scope.models, "models")
            raise fields["model"].error(f"unknown model '{given['model']}'", hint)
    if "coverage" in fields and "repair" in fields and "recovery" not in fields:
        message = f"'{name}' has no 'recovery', so it stays down for good after a failure that is not covered"
        reading.problems.warn(message, fields["coverage"].location)
    sizes = {key: given.pop(key) for key in ("count", "need") if key in given}
    about = fields["about"].text() if "about" in fields else ""
    return Component(name, _law(laws[0], given), about=about, location=fields.get("need", place).location, **sizes)


def _check_tests(fields: Mapping[str, Node]) -> None:
    for key, needed in (*_TEST_NEEDS.items(), ("partial_test", "partial_share"), ("partial_share", "partial_test")):
        if key in fields and needed not in fields:
            raise fields[key].error(f"'{key}' has no meaning without '{needed}'")
    if "hidden" not in fields:
        return
    for key in ("repair_time", "standby", "coverage"):
        if key in fields and not (key == "standby" and fields[key].text().casefold() == "hot"):
            raise fields[key].error(f"'{key}' does not go with 'hidden'", "Write such a model as a chain with 'every'.")
    if "failure" in fields and "repair" not in fields:
        raise fields["failure"].error("beside 'hidden', 'failure' is noticed at once and needs a 'repair' rate")


def _law(key: str, given: Mapping[str, Any]) -> Law:
    value = given.get(key, sympy.S.Zero)  # it is missing only after a mistake, which is being reported
    if key == "hidden":
        return Tested(**{"test": sympy.S.One, **given, key: value})
    if key == "model":
        return Copy(value)
    if key == "life" or "repair_time" in given:
        life = as_law(value) if key == "life" else Distribution("exponential", value)
        repair = Distribution("exponential", given["repair"]) if "repair" in given else given.get("repair_time")
        return Renewal(life, None if repair is None else as_law(repair), given.get("standby"))
    if key == "failure":
        return Rates(**{**given, key: value})
    timed = (measure for measure in value.atoms(Measure) if measure.has(t))
    renewing = [measure for measure in timed if measure.kind.horizon == "moment" or measure.kind.subject == "state"]
    return Probability(value, key == "works", plain(renewing[0]) if renewing else "")


def with_defaults(own: Mapping[str, Node], default: Mapping[str, Node]) -> dict[str, Node]:
    """A law of another kind replaces the default one, together with the keys that only a rate has."""
    dropped: set[str] = set()
    if any(law in own and law not in default for law in LAWS):
        dropped = set(LAWS) if own.keys() & {"failure", "life", "hidden"} else {*LAWS, *_NEEDS}
        if "hidden" not in own:
            dropped |= {*_TEST_NEEDS, "partial_share"}
    if own.keys() & {"repair", "repair_time"}:
        dropped |= {"repair", "repair_time"}
    return {key: node for key, node in default.items() if key not in dropped} | dict(own)
