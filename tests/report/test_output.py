"""The files that a build writes, and those that it must leave alone."""

import os
import subprocess
import sys
from pathlib import Path

import pytest
from pdf_reading import text_of

import derive
from derive.report.writers import engines

PAIR = Path(__file__).parents[2] / "reports" / "pair.yaml"
SHORT = "{title: Short, report: [{text: Words.}, {table: 1/3}]}"


def contents(folder):
    return {path.relative_to(folder): path.read_bytes() for path in folder.rglob("*") if path.is_file()}


def test_the_same_spec_gives_the_same_bytes(tmp_path, engine):
    for seed in "12":
        command = [sys.executable, "-m", "derive", "report", PAIR, "--engine", engine, "-o", tmp_path / seed / "r.pdf"]
        subprocess.run(command, check=True, env=os.environ | {"PYTHONHASHSEED": seed})
    assert contents(tmp_path / "1") == contents(tmp_path / "2") != {}


def test_a_worked_report_does_not_depend_on_the_order_of_sets(tmp_path):
    for seed in "12":
        spec, output = PAIR.with_name("clock-paths.yaml"), tmp_path / seed / "r.tex"
        command = [sys.executable, "-m", "derive", "report", spec, "--fragment", "-o", output]
        subprocess.run(command, check=True, env=os.environ | {"PYTHONHASHSEED": seed})
    assert contents(tmp_path / "1") == contents(tmp_path / "2") != {}


def test_a_failed_build_shows_the_cause_and_leaves_earlier_output(run, spec_file, tmp_path, engine):
    spec, out = spec_file(SHORT), tmp_path / "out"
    assert run("report", spec, "-o", out / "r.pdf", "--engine", engine).status == 0
    before = contents(out)
    name, broken = {"latex": ("latex/macros.tex", r"\nosuchthing"), "typst": ("typst/parts.typ", "#nosuchthing")}[
        engine
    ]
    (tmp_path / "own" / name).parent.mkdir(parents=True)
    (tmp_path / "own" / name).write_text(broken)
    outcome = run("report", spec, "-o", out / "r.pdf", "--engine", engine, "--templates", tmp_path / "own")
    assert outcome.status == 2
    assert "nosuchthing" in outcome.err
    assert contents(out) == before


def test_own_templates_and_strings_replace_the_built_in_ones(tmp_path):
    own = tmp_path / "own"
    (own / "typst").mkdir(parents=True)
    (own / "strings").mkdir()
    (own / "typst" / "report.typ").write_text('<% include "typst/parts.typ" %>\nHouse style #<<title>>\n\n<<body>>')
    (own / "strings" / "en.yaml").write_text("phrases: {Quantity: Item}")
    text = text_of(derive.loads(SHORT).report(tmp_path / "r.pdf", engine="typst", templates=own).path)
    assert "HousestyleShort" in text
    assert "ItemValue" in text


def test_an_engine_cannot_read_other_files(tmp_path, engine):
    secret = tmp_path / "secret.tex"
    secret.write_text("secret")
    with pytest.raises(derive.BuildError):
        if engine == "latex":
            engines.run_tex(rf"\documentclass{{article}}\begin{{document}}\input{{{secret}}}\end{{document}}", {})
        else:
            engines.run_typst(f'#read("{secret}")', {})


def test_a_manuscript_of_the_same_name_is_not_overwritten(run, spec_file, tmp_path):
    (tmp_path / "paper.tex").write_text("years of work")
    outcome = run("report", spec_file(SHORT), "-o", tmp_path / "paper.pdf")
    assert outcome.status == 2
    assert "not written by derive" in outcome.err
    assert (tmp_path / "paper.tex").read_text() == "years of work"


def test_without_tex_typst_runs_and_says_so(run, spec_file, tmp_path, monkeypatch):
    monkeypatch.setenv("PATH", str(tmp_path))
    monkeypatch.chdir(tmp_path)
    spec = spec_file(SHORT, "мій звіт.yaml")
    assert run("report", spec).out == "Wrote мій звіт.pdf with Typst\n"
    assert r"\begin{document}" in (tmp_path / "мій звіт.tex").read_text(encoding="utf-8")
    refused = run("report", spec, "--engine", "latex")
    assert refused.status == 2
    assert "pdflatex is not installed" in refused.err


def test_files_of_an_earlier_build_go_and_the_users_stay(tmp_path):
    derive.loads(SHORT).report(tmp_path / "r.pdf", engine="typst")
    (tmp_path / "r-files" / "notes.txt").write_text("mine")
    derive.loads("report: [{text: Words.}]").report(tmp_path / "r.pdf", engine="typst")
    assert [path.name for path in (tmp_path / "r-files").iterdir()] == ["notes.txt"]


@pytest.mark.parametrize("document_class", ["{article}", "[journal]{IEEEtran}"])
def test_the_fragment_compiles_in_a_manuscript(tex, run, tmp_path, document_class):
    assert run("report", PAIR, "--fragment", "-o", tmp_path / "part.tex").status == 0
    body = r"\usepackage{amsmath,graphicx}\begin{document}\input{part}\end{document}"
    (tmp_path / "main.tex").write_text(rf"\documentclass{document_class}{body}")
    for _ in range(2):
        done = subprocess.run(["pdflatex", "-interaction=nonstopmode", "main"], cwd=tmp_path, capture_output=True)
    log = (tmp_path / "main.log").read_text(errors="replace")
    assert done.returncode == 0, log
    assert "Overfull \\hbox" not in log
    assert "There were undefined references" not in log
    assert "78.9" in text_of(tmp_path / "main.pdf")
