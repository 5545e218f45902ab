"""What Windows does differently, simulated."""

import errno
import os
import re
import subprocess
import sys
from pathlib import Path

import pytest

SPEC = """
title: Насос
parameters:
  lambda: {value: 0.01, about: at 40 °C}
  Кг: 0.1
models:
  m: {kind: system, components: {u: {count: 3, failure: lambda, repair: Кг}}, crews: 1, up: u}
"""
BRIEF = "parameters: {lambda: 0.01}\nreport: [{text: Hello}, {table: 2*lambda}]"


def contents(folder):
    return {path: path.read_bytes() for path in folder.rglob("*") if path.is_file()}


def test_redirected_output_is_utf_8(spec_file):
    def output(*arguments):
        environment = os.environ | {"PYTHONIOENCODING": "cp1252"}
        return subprocess.check_output([sys.executable, "-m", "derive", *arguments], env=environment)

    scope = {}
    exec(output("export", spec_file(SPEC), "m.mttf", "--to", "python"), scope)
    assert "40 °C" in scope["m_mttf"].__doc__
    assert "Кг" in output("solve", spec_file(SPEC), "m.mttf").decode()


@pytest.mark.parametrize(("platform", "status"), [("win32", 0), ("linux", 1)])
def test_a_closed_pipe_is_an_invalid_argument_on_windows_alone(platform, status):
    script = (
        "import errno, sys; from unittest.mock import Mock; from derive import cli\n"
        "cli.commands.main = Mock(side_effect=OSError(errno.EINVAL, 'Invalid argument'))\n"
        f"sys.platform = '{platform}'; sys.exit(cli.run([]))"
    )
    assert subprocess.run([sys.executable, "-c", script], capture_output=True).returncode == status


def test_a_locked_pdf_leaves_every_file_as_it_was(run, spec_file, tmp_path, monkeypatch):
    pdf, replace = tmp_path / "out" / "r.pdf", Path.replace
    command = ["report", spec_file(BRIEF), "-o", pdf, "--engine", "typst"]
    assert run(*command).status == 0
    pdf.with_suffix(".typ").unlink()
    before = contents(pdf.parent)

    def locked(source, target):
        if pdf in (source, target):
            raise PermissionError(errno.EACCES, "Access is denied")
        return replace(source, target)

    with monkeypatch.context() as patch:
        patch.setattr(Path, "replace", locked)
        outcome = run(*command, "--set", "lambda=0.02")
    assert outcome.status == 2 and "r.pdf" in outcome.err and "close it" in outcome.err
    assert contents(pdf.parent) == before
    assert run(*command, "--set", "lambda=0.02").status == 0
    after = contents(pdf.parent)
    assert after.keys() == {*before, pdf.with_suffix(".typ")}
    assert after[pdf.with_suffix(".tex")] != before[pdf.with_suffix(".tex")]


@pytest.mark.skipif(sys.platform == "win32", reason="the stand-in for TeX is a shell script")
@pytest.mark.parametrize(
    ("script", "cause"),
    [
        ('#!/bin/sh\necho "I can\'t find the format file"; exit 1', "format file"),
        ("#!/bin/sh\nexit 7", "status 7"),
        ("#!/bin/sh\necho '! Undefined control sequence.'; exit 1", "Undefined control"),
        ("#!/bin/sh\nexit 0", "no pages"),
        ("not a program", "cannot be run"),
    ],
)
def test_a_broken_tex_gives_way_to_typst(run, spec_file, tmp_path, monkeypatch, script, cause):
    (tmp_path / "pdflatex").write_text(script)
    (tmp_path / "pdflatex").chmod(0o755)
    monkeypatch.setenv("PATH", str(tmp_path))
    command = ["report", spec_file(BRIEF), "-o", tmp_path / "r.pdf"]
    outcome = run(*command)
    assert (outcome.status, outcome.out.split()[-1]) == (0, "Typst"), outcome.err
    assert re.search(f"Typst set the report, since .*{cause}", outcome.err)
    assert run(*command, "--engine", "latex").status == 2


def test_c_needs_no_complex_type(run, spec_file):
    code = run("export", spec_file(SPEC), "m.reliability", "--to", "c").out
    assert "polynomial_roots(3" in code
    assert re.findall("#include.*", code) == ["#include <math.h>"]
    assert not re.search(r"\b(complex|_Complex|I)\b", code)


def test_prism_has_floor_and_more_reserved_words(run, spec_file):
    spec = """
    parameters: {atLeastOneOf: 2.5, exactlyOneOf: 2}
    models:
      m: {kind: chain, transitions: [{from: a, to: b, rate: floor(atLeastOneOf)*abs(exactlyOneOf)}], down: b}
    """
    text = run("export", spec_file(spec), "m", "--to", "prism").out
    assert "floor(p_atLeastOneOf)" in text and "max(p_exactlyOneOf, -(p_exactlyOneOf))" in text
