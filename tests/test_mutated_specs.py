"""Whatever is done to the structure of a spec, a command ends with a result or with a message that has a place."""

import copy
import random
import re
from pathlib import Path

import pytest
import yaml

REPORTS = Path(__file__).parents[1] / "reports"
SHAPES = [[], {}, [[]], [{}], {"a": "b"}, {"": ""}, ["a", "b"]]
TEXTS = ["", "0", "-1", "0.5", "1e-400", "-inf", "t", "true", "a b", '"', "x.y", "1/0", "λ", "3..1", "{{", "$x^$", "²"]


def places(data):
    """Each mapping or list in `data` with each of its keys."""
    for key in data if isinstance(data, dict) else range(len(data)) if isinstance(data, list) else ():
        yield data, key
        yield from places(data[key])


def mutated(data, rng):
    data = copy.deepcopy(data)
    (holder, key), (other, other_key) = rng.sample(list(places(data)), 2)
    edit = rng.choice(["delete", "rename", "wrap", "borrow", "shape", "text", "text"])
    if edit in ("delete", "rename"):
        value = holder.pop(key)
        if edit == "rename" and isinstance(holder, dict):
            holder[rng.choice([str(other_key), *TEXTS])] = value
    else:
        options = {"wrap": [[holder[key]]], "borrow": [other[other_key]], "shape": SHAPES, "text": TEXTS}
        holder[key] = copy.deepcopy(rng.choice(options[edit]))
    return data


@pytest.mark.parametrize(
    ("name", "command"),
    [("pair", "solve"), ("network", "cuts"), ("fault-tree", "cuts"), ("power-supply", "check"), ("duplex", "check")],
)
def test_mutants(run, spec_file, name, command):
    rng = random.Random(name)
    data = yaml.load((REPORTS / f"{name}.yaml").read_text(encoding="utf-8"), yaml.BaseLoader)
    statuses = set()
    for _ in range(30):
        path = spec_file(yaml.safe_dump(mutated(data, rng), allow_unicode=True, sort_keys=False))
        outcome = run("check", path)
        statuses.add(outcome.status)
        if outcome.status:
            assert re.search(r"spec\.yaml:\d+: (?!warning)", outcome.err), outcome.err
        elif command != "check":
            assert run(command, path).status in (0, 2, 3)
    assert statuses == {0, 2}
