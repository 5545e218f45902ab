"""The answers of commit 9a086db on the shipped specs. A later release may add fields, and must keep these."""

import json
from pathlib import Path

import pytest
from compatibility import record

ANSWERS = json.loads(Path(__file__).with_name("answers.json").read_text(encoding="utf-8"))


def released_fields(now, released):
    if isinstance(now, dict) and isinstance(released, dict):
        return {key: released_fields(now[key], released[key]) for key in released if key in now}
    if isinstance(now, list) and isinstance(released, list) and len(now) == len(released):
        return list(map(released_fields, now, released))
    return now


# What the release refused may be answered by now.
@pytest.mark.parametrize(
    "released",
    [entry for entry in ANSWERS if entry["output"]],
    ids=lambda entry: " ".join([entry["spec"], *entry["command"]]),
)
def test_the_answer_is_as_released(released):
    now = record.answer(record.SPECS / released["spec"], released["command"])
    assert released_fields(now, released) == released
