"""The document of a spec without a layout: what stands first, and what is derived where."""

import pdfplumber
from pdf_reading import squeezed, text_of

import derive


def group(count, **more):
    unit = {"count": count, "failure": "lambda", "repair": "mu"}
    return {"kind": "system", "components": {"unit": unit}, "up": "unit", **more}


def report_of(tmp_path, project):
    return project.report(tmp_path / "out.pdf", engine="typst")


def test_the_first_page_has_the_results_the_verdict_and_the_formula(tmp_path, shared):
    report = report_of(tmp_path, derive.load(shared / "designs" / "hall.yaml"))
    with pdfplumber.open(report.path) as pdf:
        first = squeezed(pdf.pages[0].extract_text())
    for words in ("diesel generators (2 of 3 needed)", "is met", "Downtime per year 1.89 min", "a few terms carry"):
        assert squeezed(words) in first
    text = text_of(report.path)
    for words in ("that ats_a is down, and likewise ats_b", "that gens (diesel generators) is down"):
        assert squeezed(words) in text


def test_a_form_of_many_pages_gives_way_to_its_main_terms(tmp_path, shared):
    report = report_of(tmp_path, derive.load(shared / "designs" / "interlocking.yaml"))
    text = text_of(report.path)
    assert "9.94042" in text  # as in the notes on the designs
    assert squeezed("would take in 72 states") in text
    assert squeezed("among the 8 up states") in text  # each of the three groups has lost one unit or none
    assert not [file for file in report.files if file.suffix == ".txt"]


def test_the_stopped_chain_and_the_repaired_one_have_their_own_symbols(tmp_path):
    content = [{"derive": ["two.point_availability", "two.reliability"]}]
    spec = {"parameters": {"lambda": 1, "mu": 9}, "models": {"two": group(2, crews=1)}, "report": content}
    derive.build(spec).report(tmp_path / "out.tex", fragment=True)
    repaired, stopped = (tmp_path / "out.tex").read_text(encoding="utf-8").split("Only the first failure counts")
    assert "P_{0}" in repaired
    assert "P_{0 , R}" in stopped
    assert "P_{0}" not in stopped


def test_like_models_are_derived_once(tmp_path):
    models = {"two": group(2), "three": group(3), "lone_crew": group(2, crews=1)}
    project = derive.build({"parameters": {"lambda": 1, "mu": 9}, "models": models})
    text = text_of(report_of(tmp_path, project).path)
    assert text.count(squeezed("The unavailability is the long-run probability")) == 1
    assert squeezed("Repair crews") in text
    assert "0.0198020" in text  # with one crew the weights are 81, 18 and 2, so U = 2/101


def test_without_values_the_results_are_formulas(tmp_path):
    project = derive.build({"parameters": {"lambda": None, "mu": None}, "models": {"two": group(2)}})
    text = text_of(report_of(tmp_path, project).path)
    assert squeezed("The exact result is") in text
    assert squeezed("Main results") not in text
    assert squeezed("What matters") not in text
