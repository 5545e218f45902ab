"""`derive report --watch`. Each edit stands for one event of the watcher, so nothing here waits for a clock."""

import os
from pathlib import Path

import pytest
import watchfiles

from derive.cli import run
from derive.report import watch
from derive.spec import files

SPEC = """\
parameters: {lambda: RATE}
models:
  unit: {kind: system, components: {pump: {failure: lambda}}, up: pump}
report:
  content: [{text: "It lasts {{unit.mttf}}."}]
"""


def save(path, text):
    """As many editors do it: a new file takes the place of the old one."""
    Path("new").write_text(text, encoding="utf-8")
    os.replace("new", path)


@pytest.fixture(autouse=True)
def _in_scratch_folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)


def test_a_bad_spec_keeps_the_last_report_and_the_next_save_mends_it(monkeypatch, capsys):
    edits, seen = [SPEC.replace("RATE", "[oops"), SPEC.replace("RATE", "0.004")], []

    def editor(*folders, **options):
        seen.append(Path("unit.tex").read_text(encoding="utf-8"))
        if not edits:
            raise KeyboardInterrupt
        save("unit.yaml", edits.pop(0))
        yield set()

    monkeypatch.setattr(watchfiles, "watch", editor)
    save("unit.yaml", SPEC.replace("RATE", "0.008"))
    assert run(["report", "unit.yaml", "--fragment", "--watch"]) == 0
    first, after_mistake, last = seen
    assert "125" in first
    assert after_mistake == first
    assert "250" in last
    out, err = capsys.readouterr()
    assert "unit.yaml changed. Not built; unit.tex is as it was" in out.splitlines()[2]
    assert "unit.yaml changed. Wrote unit.tex" in out.splitlines()[3]
    assert err.startswith("unit.yaml:")


def test_inputs_are_the_files_read_and_the_templates_and_nothing_else():
    Path("typst").mkdir()
    save("tree.xml", "")
    edits, builds = ["notes.txt", "tree.xml", "missing.gml", "report.typ", "typst/report.typ"], []

    def build(changed):
        builds.append([path.as_posix() for path in changed])
        files.read_text(Path("tree.xml"))
        files.note(Path("missing.gml"))

    def events(folders):
        while edits:
            yield save(edits.pop(0), "edited")

    watch.keep_building(build, Path(), events)
    assert builds == [[], ["tree.xml"], ["missing.gml"], ["typst/report.typ"]]


def test_a_save_during_a_build_is_not_lost():
    save("spec.yaml", "old")
    read = []

    def build(changed):
        read.append(files.read_text(Path("spec.yaml")))
        if not changed:
            save("spec.yaml", "newer")

    watch.keep_building(build, None, lambda folders: ())
    assert read == ["old", "newer"]


@pytest.mark.parametrize(("arguments", "message"), [(["--json"], "cannot go with --watch"), ([], "no such file")])
def test_what_no_save_could_mend_is_refused_at_once(arguments, message, capsys):
    assert run(["report", "absent.yaml", "--watch", *arguments]) == 2
    assert message in capsys.readouterr().err
