import json
import shutil
import sys
import textwrap
from dataclasses import dataclass
from pathlib import Path

import pytest

from derive import cli

SHARED = Path(__file__).parents[2] / "shared"


def pytest_addoption(parser):
    parser.addoption("--no-skips", action="store_true", help="count a skipped test as a failure")
    parser.addoption("--plain-doubles", action="store_true", help="make NumPy's longdouble a double, as on Windows")


def pytest_configure(config):
    if config.getoption("--plain-doubles"):
        import numpy as np
        import scipy.sparse.csgraph  # noqa: F401 (SciPy must meet the true type first)

        assert "derive.algebra.chains.numeric.extended" not in sys.modules, "the type has been chosen already"
        np.longdouble = np.float64


@pytest.hookimpl(wrapper=True)
def pytest_runtest_makereport(item):
    report = yield
    if report.skipped and item.config.getoption("--no-skips"):
        report.outcome = "failed"
        report.longrepr = f"skipped, which --no-skips forbids: {report.longrepr[2]}"
    return report


@pytest.fixture(scope="session")
def shared():
    """The folder of public data beside the clone."""
    if not SHARED.is_dir():
        pytest.skip("the folder ../shared is missing")
    return SHARED


@pytest.fixture(scope="session")
def tex():
    if not shutil.which("pdflatex"):
        pytest.skip("TeX is not installed")


@pytest.fixture
def spec_file(tmp_path):
    """Writes a spec and returns its path."""

    def write(text, name="spec.yaml"):
        path = tmp_path / name
        path.write_text(textwrap.dedent(text), encoding="utf-8")
        return path

    return write


@dataclass
class Outcome:
    status: int
    out: str
    err: str

    @property
    def json(self):
        return json.loads(self.out)


@pytest.fixture
def run(capsys):
    """Runs a command in this process."""

    def invoke(*arguments):
        status = cli.run([str(argument) for argument in arguments])
        return Outcome(status, *capsys.readouterr())

    return invoke
