"""The PRISM export, read back by a small reader of its own. The benchmarks give the same text to Storm."""

import math
import re
from fractions import Fraction
from random import Random

import pytest
import random_chains
import slow_chains

import derive
from derive.errors import UnsupportedError
from derive.export.prism import prism_text


def exported(spec, with_values=True):
    project = derive.build(spec)
    values = project._spec.values
    return prism_text(project._solvers.at(values), "m", values if with_values else {})


def read_back(text):
    text = re.sub(r"\s*//.*", "", text)
    values = {name: slow_chains.calculate(value, {}) for name, value in re.findall(r"const double (\w+) = (.*);", text)}
    values |= {"pow": pow, "min": min, "max": max, "log": math.log}
    rates = {}
    for source, moves in re.findall(r"\[\] state=(\d+) -> (.*);", text):
        found = re.findall(r"(?:^| \+ )(.+?) : \(state'=(\d+)\)", moves)
        rates[int(source)] = {int(target): slow_chains.calculate(rate, values) for rate, target in found}
    label = re.search(r'label "down" = (.*);', text)[1]
    label = label.replace("state=", "state==").replace("&", "and").replace("|", "or")
    down = [state for state in rates if eval(label, {"state": state, "false": False})]
    return slow_chains.SlowChain(rates, {int(re.search(r"init (\d+);", text)[1]): 1}, down)


def two_states(rate, parameters, **keys):
    model = {"kind": "chain", "transitions": [{"from": "да", "to": "нет", "rate": rate}], "down": ["нет"], **keys}
    return {"parameters": parameters, "models": {"m": model}}


@pytest.mark.parametrize("seed", range(10))
def test_the_export_is_the_same_chain(seed):
    random = Random(seed)
    values = random_chains.point(random)
    while (slow := slow_chains.system_chain(model := random_chains.system(random), values, 40)) is None:
        pass
    copy = read_back(exported(random_chains.spec(model, values)))
    for name in ("mttf", "unavailability", "failure_frequency"):
        assert copy.measure(name) == slow.measure(name)


def test_parameters_stay_open_unless_values_are_given():
    spec = two_states("a/3", {"a": "0.1"})
    assert "const double a;" in exported(spec, with_values=False)
    assert "const double a = 1/10.0;" in exported(spec)


def test_names_that_prism_cannot_take_are_replaced():
    text = exported(two_states("S + 2*state + 4*p_S + 8*ж + 16*я", {"S": 1, "state": 2, "p_S": 3, "ж": 4, "я": 5}))
    names = re.findall(r"const double (\w+)", text)
    assert text.isascii()
    assert len(set(names) - {"S", "state"}) == 5
    assert read_back(text).measure("mttf") == Fraction(1, 1 + 4 + 12 + 32 + 80)


def test_functions_and_powers():
    text = exported(two_states("exp(-a)*b^2/(a + b) + max(a, b)/(3*a) + log(b)", {"a": 2, "b": 3}))
    assert read_back(text).rates[0][1] == pytest.approx(math.exp(-2) * 9 / 5 + 1 / 2 + math.log(3))


def test_an_initial_distribution_is_refused():
    with pytest.raises(UnsupportedError, match="distribution"):
        exported(two_states("1", {}, initial={"да": "1/2", "нет": "1/2"}))
