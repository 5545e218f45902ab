"""Records what a release answers on the shipped specs: `python record.py > answers.json`, with it installed."""

import contextlib
import hashlib
import io
import json
import sys
from pathlib import Path

import yaml

from derive import cli

SPECS = Path(__file__).parents[2] / "reports"
MORE_MEASURES = ("reliability(100)", "interval_availability(100)", "ttf_variance", "down")
# Wording may improve from one release to the next. Formulas, values and verdicts may not change.
PROSE = {"method", "notes", "note", "reason", "hints", "source"}
LONGEST_TEXT = 200


def commands(path):
    spec = yaml.safe_load(path.read_text(encoding="utf-8"))
    yield ["solve"]
    yield ["solve", "--numeric"]
    first = next(iter(spec["models"]))
    yield from (["solve", f"{first}.{measure}"] for measure in MORE_MEASURES)
    yield ["cuts", first]
    if "claims" in spec:
        yield ["verify"]
    if "comparisons" in spec or "requirements" in spec:
        yield ["compare"]


def essentials(output):
    """Without prose, and with a digest in place of each long text."""
    if isinstance(output, dict):
        return {key: essentials(value) for key, value in output.items() if key not in PROSE}
    if isinstance(output, list):
        return [essentials(item) for item in output]
    if isinstance(output, str) and len(output) > LONGEST_TEXT:
        return hashlib.sha256(output.encode()).hexdigest()[:16]
    return output


def answer(path, command):
    printed = io.StringIO()
    with contextlib.redirect_stdout(printed), contextlib.redirect_stderr(io.StringIO()):
        status = cli.run([command[0], str(path), *command[1:], "--json"])
    output = essentials(json.loads(printed.getvalue() or "null"))
    return {"spec": path.name, "command": command, "status": status, "output": output}


if __name__ == "__main__":
    answers = [answer(path, command) for path in sorted(SPECS.glob("*.yaml")) for command in commands(path)]
    sys.stdout.write("[\n" + ",\n".join(json.dumps(entry, ensure_ascii=False) for entry in answers) + "\n]\n")
