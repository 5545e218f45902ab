"""The examples in the README and the docs do what they say.

A YAML block whose first line is `# name.yaml` is saved under that name. Each `$ derive` line of a console block is
run, and the lines after it must come out in that order; `...` stands for any others. Python blocks are run.
"""

import re
import shlex
from pathlib import Path

import pytest

import derive

ROOT = Path(__file__).parents[1]
PAGES = [ROOT / "README.md", *sorted((ROOT / "docs").glob("*.md"))]


def blocks(page):
    return re.findall(r"^```(\w+)\n(.*?)^```", page.read_text(encoding="utf-8"), re.MULTILINE | re.DOTALL)


def check_output(expected, output, command):
    pattern = ".*".join(
        r"\s+".join(map(re.escape, part.split())) for part in re.split(r"(?:^|(?<=\s))\.\.\.(?=\s|$)", expected)
    )
    assert re.search(pattern, output, re.DOTALL), f"{command}\n{output}"


@pytest.mark.parametrize(
    "page", [page for page in PAGES if any(kind != "sh" for kind, _ in blocks(page))], ids=lambda page: page.name
)
def test_examples(page, run, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    for kind, text in blocks(page):
        if saved := re.match(r"(?:#|<!--) ([\w-]+\.\w+)\b.*\n", text):
            Path(saved[1]).write_text(text, encoding="utf-8")
        elif kind == "yaml" and text.startswith("parameters:"):
            derive.loads(text).check()
        elif kind == "python":
            exec(text, {})
        elif kind == "console":
            for command, expected in re.findall(r"^\$ (.*)\n((?:(?!\$ ).*\n)*)", text, re.MULTILINE):
                program, *arguments = shlex.split(command)
                assert program == "derive"
                outcome = run(*arguments)
                check_output(expected, outcome.out + outcome.err, command)
                assert outcome.status == 0 or expected.strip(), f"{command}\n{outcome.err}"


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
def test_links_lead_somewhere(page):
    for target, anchor in re.findall(r"\]\((?!https?:)([^)#\s]*)#?([\w-]*)\)", page.read_text(encoding="utf-8")):
        linked = page.parent / target if target else page
        assert linked.exists(), target
        if anchor:
            headings = re.findall(r"^#+ (.*)", linked.read_text(encoding="utf-8"), re.MULTILINE)
            assert anchor in [re.sub(r"[^\w -]", "", heading).lower().replace(" ", "-") for heading in headings]
