"""Random systems with rates: whatever route structure picks must agree with the whole chain, solved in floats."""

import itertools
import random
from dataclasses import replace

import numpy
import pytest
import scipy.linalg
from enumeration import random_tree, read_back

import derive
from derive.algebra.boolean import logic
from derive.models.state_space import system_chain

VALUES = {"a1": "1/2", "a2": "1/3", "b1": "2", "b2": "3/2", "c": "4/5", "t": "7/10"}
MEASURES = ("availability", "unavailability", "point_availability", "reliability", "failure_frequency", "mttf")


def random_model(rng):
    names = list("uvwx")[: rng.randint(2, 4)]
    components = {}
    for name in names:
        part = {"failure": rng.choice(["a1", "a2"])} | (
            {"repair": rng.choice(["b1", "b2"])} if rng.random() < 0.6 else {}
        )
        if rng.random() < 0.3 and len(names) < 4:
            part |= {"count": 2} | rng.choice(
                [{}, {"need": 2}, {"standby": "cold"}, {"coverage": "c", "recovery": "b2"}]
            )
        components[name] = part
    if rng.random() < 0.3:
        components[names[-1]] = {"works": "c"}
    model = {"kind": "system", "components": components, "down": "top"}
    model["gates"] = random_tree(rng, names, rng.random() < 0.15, rng.randint(1, 3))[0]
    if rng.random() < 0.4:
        model |= {"crews": 1, "repair_order": rng.choice(["priority", "shared"])}
    if rng.random() < 0.15:
        model["fail_while_down"] = False
    if rng.random() < 0.25 and len(names) > 2:
        components["u"] = components["v"] = {
            key: components["u"][key] for key in ("failure", "repair") if key in components["u"]
        }
        model["common_cause"] = {"members": ["u", "v"]} | rng.choice([{"beta": "0.2"}, {"alpha": ["0.9", "0.1"]}])
    return model


def by_chain(system, values):
    """Every measure from the unlumped generator, in floats."""
    chain = system_chain(system)
    generator = numpy.array(chain.generator().xreplace(values).tolist(), dtype=float)
    start = numpy.array([float(chain.initial.get(i, 0)) for i in range(len(chain.states))])
    up, down = sorted(chain.up), sorted(chain.down)
    stopped = generator.copy()
    stopped[down] = 0
    limit, time = start @ scipy.linalg.expm(generator * 3000), 0.7
    alive = (start @ scipy.linalg.expm(stopped * 1e5))[up].sum()
    mttf = (
        numpy.inf if alive > 1e-6 else start[up] @ numpy.linalg.pinv(-generator[numpy.ix_(up, up)]).sum(1) if up else 0
    )
    return {
        "availability": limit[up].sum(),
        "unavailability": limit[down].sum(),
        "point_availability": (start @ scipy.linalg.expm(generator * time))[up].sum(),
        "reliability": (start @ scipy.linalg.expm(stopped * time))[up].sum(),
        "failure_frequency": (limit[up] @ generator[numpy.ix_(up, down)]).sum(),
        "mttf": mttf,
    }


def expected(project):
    """A component with a fixed probability is taken as working, and then as failed."""
    system, values = project._spec.models["m"], project._spec.values
    fixed = [part.name for part in system.components if not part.rates]
    rest = tuple(part for part in system.components if part.rates)
    total = dict.fromkeys(MEASURES, 0.0)
    for failed in itertools.product((False, True), repeat=len(fixed)):
        structure = logic.substituted(system.structure, dict(zip(fixed, failed, strict=True)))
        for measure, value in by_chain(replace(system, components=rest, structure=structure), values).items():
            total[measure] += value * numpy.prod([0.2 if down else 0.8 for down in failed])
    return total


@pytest.mark.parametrize("seed", [*range(20), 129, 130])
def test_random_system(seed):
    project = derive.build({"parameters": VALUES, "models": {"m": random_model(random.Random(seed))}})
    for measure, value in expected(project).items():
        near = pytest.approx(value, rel=1e-7, abs=1e-9)
        assert float(project.solve(f"m.{measure}", numeric=True).value) == near, measure
        if measure not in ("point_availability", "reliability") or seed % 4 == 0:
            result = project.solve(f"m.{measure}")
            assert float(result.value) == near, measure
            assert float(read_back(result, VALUES)) == near, measure
