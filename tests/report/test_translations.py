import ast
import string
from pathlib import Path

import pytest
import yaml

from derive.measures import MEASURES

ROOT = Path(__file__).parents[2]


def templates_in_source():
    for path in sorted((ROOT / "derive").rglob("*.py")):
        for node in ast.walk(ast.parse(path.read_text(encoding="utf-8"))):
            if isinstance(node, ast.Call) and getattr(node.func, "id", "") == "say":
                assert isinstance(node.args[0], ast.Constant), f"{path}:{node.lineno}: say needs a literal"
                yield node.args[0].value
    yield from (text for kind in MEASURES.values() for text in (kind.title, kind.meaning) if text)


def fields(template):
    return {name for _, name, _, _ in string.Formatter().parse(template) if name}


@pytest.mark.parametrize("language", ["uk", "ru"])
def test_the_catalogue_has_every_phrase_and_no_other(language):
    catalogue = yaml.load(
        (ROOT / "templates" / "strings" / f"{language}.yaml").read_text(encoding="utf-8"), yaml.BaseLoader
    )
    assert catalogue["phrases"].keys() == set(templates_in_source())
    for english, translated in catalogue["phrases"].items():
        assert fields(translated) == fields(english), english
