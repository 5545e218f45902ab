import pytest

import derive
from derive.verify import check_mapping

SPEC = """
parameters:
  lambda: {value: 0.01, unit: 1/h}
  mu: {value: 0.1, unit: 1/h}
  a: 1
  b: 2
  c: 0.9
  p: 0.9
  q: 0.01
  r: 0.02
  k: 3
  n:
  x: {range: [-2, 2]}
define: {rho: lambda/mu}
models:
  single: {kind: system, components: {u: {failure: lambda, repair: mu}}, up: u}
  pair: {kind: system, components: {u: {count: 2, failure: lambda, repair: mu}}, crews: 1, up: u}
  cold: {kind: system, components: {u: {count: 2, standby: cold, failure: lambda, repair: mu}}, crews: 1, up: u}
  triple: {kind: system, components: {u: {count: 3, failure: lambda, repair: mu}}, crews: 1, up: u}
  group: {kind: system, components: {u: {count: k, failure: lambda, repair: mu}}, up: u}
  any: {kind: system, components: {u: {count: n, failure: lambda}}, up: u}
  hot2: {kind: system, components: {u: {count: 2, failure: lambda}}, up: u}
  cold2: {kind: system, components: {u: {count: 2, standby: cold, failure: lambda}}, up: u}
  voted: {kind: system, components: {u: {count: 3, need: 2, works: p}}, up: u}
  one: {kind: system, components: {u: {works: p}}, up: u}
  two: {kind: system, components: {u: {count: 2, works: p}}, up: u}
  tree: {kind: system, components: {A: {fails: q}, B: {fails: r}, C: {fails: r}}, down: (A or B) and (A or C)}
  either: {kind: system, components: {A: {fails: q}, B: {fails: r}}, down: A or B}
  stages:
    kind: chain
    transitions: [{from: new, to: worn, rate: a}, {from: worn, to: dead, rate: b}]
    down: [dead]
  covered:
    kind: chain
    transitions: [{from: ok, to: safe, rate: c*lambda}, {from: ok, to: lost, rate: (1 - c)*lambda}]
    down: [lost]
"""


@pytest.fixture(scope="session")
def judge():
    """Checks one claim against a spec of small, well-known models."""
    solvers = derive.loads(SPEC)._solvers

    def verdict(claim=(), **keys):
        return check_mapping(solvers, dict(claim) | keys)

    return verdict


@pytest.fixture
def models_file(spec_file):
    """That spec as a file, with these claims."""
    return lambda claims="": spec_file(SPEC.lstrip() + claims)
