"""Word files, web pages and what a notebook shows, read back with parsers that share nothing with the writers."""

import base64
import os
import pickle
import re
import subprocess
import sys
import zipfile
from pathlib import Path
from xml.etree import ElementTree

import pytest

import derive
from derive.expressions.display import read_display
from derive.report.document import Document, Heading
from derive.report.page import Page
from derive.report.writers.mathml import MathML
from derive.report.writers.numbering import Numbering

PAIR = Path(__file__).parents[2] / "reports" / "pair.yaml"
W = "{http://schemas.openxmlformats.org/wordprocessingml/2006/main}"
M = "{http://schemas.openxmlformats.org/officeDocument/2006/math}"
AWKWARD = (
    r"""<script>alert("x")</script> &amp; \input{a} *b* _c_ <<d>> 50% #1 ~ ^ -- Відмова a_long/path.with-many_parts"""
)
RATES = {f"lambda_{i}": i for i in range(1, 41)}


def article(html):
    """Parsed strictly, so that a tag left open or a bare ampersand fails."""
    source = html[html.index("<article") : html.index("</article>")] + "</article>"
    return ElementTree.fromstring(re.sub(r"<style>.*?</style>", "", source, flags=re.DOTALL))


def page(project, folder, **options):
    return article(project.report(folder / "r.html", strict=True, **options).path.read_text(encoding="utf-8"))


def word(project, folder, **options):
    with zipfile.ZipFile(project.report(folder / "r.docx", strict=True, **options).path) as archive:
        parts = {
            x: ElementTree.fromstring(archive.read(x)) for x in archive.namelist() if x.endswith((".xml", ".rels"))
        }
    return parts["word/document.xml"]


def words(element):
    if element.tag.startswith((W, M)):
        return "".join(x.text or "" for x in element.iter() if x.tag in (f"{W}t", f"{M}t")).replace("\u200b", "")
    return "".join(element.itertext())


def test_a_web_page_is_one_file_whose_links_all_lead_into_it(tmp_path):
    root = page(derive.load(PAIR), tmp_path, language="uk")
    assert [path.name for path in tmp_path.iterdir()] == ["r.html"]
    assert root.get("lang") == "uk"
    identifiers = [x.get("id") for x in root.iter() if x.get("id")]
    assert len(set(identifiers)) == len(identifiers)
    addresses = {value for x in root.iter() for key, value in x.attrib.items() if key in ("href", "src")}
    assert set() < addresses <= {f"#{identifier}" for identifier in identifiers}
    assert root.findall(".//figure/svg//path")
    assert "2λ+μλ2" in [words(x) for x in root.iter("mfrac")]
    holders = {x.tag for math in root.iter("math") for x in math.iter() if x.text or any(y.tail for y in x)}
    assert holders <= {"mi", "mn", "mo", "mtext"}


def test_word_has_equations_and_fields_and_both_formats_agree_on_the_numbers(tmp_path):
    project = derive.load(PAIR)
    body, root = word(project, tmp_path), page(project, tmp_path)
    assert "2λ+μλ2" in [words(x) for x in body.iter(f"{M}f")]
    assert len(list(body.iter(f"{W}drawing"))) == len(list(root.iter("svg"))) > 0
    source = ElementTree.tostring(body, encoding="unicode")
    marked = dict(re.findall(r'name="(_Ref\d+)".*?:t>(\w+)<', source))
    references = re.findall(r"REF (_Ref\d+) \\h.*?:t>(\w+)<", source)
    assert references
    assert all(marked[name] == shown for name, shown in references)
    links = [re.search(r"\d+", words(x))[0] for x in root.iter("a") if "section" not in x.get("href")]
    assert [shown for _, shown in references] == links
    numbers = [words(x) for x in root.iter("div") if x.get("class") == "number" and words(x)]
    assert numbers == [f"({i + 1})" for i in range(source.count("SEQ Equation"))] != []


@pytest.mark.parametrize("read", [page, word])
def test_the_text_of_a_spec_stays_text(tmp_path, read):
    prose = AWKWARD + r" \$5"
    layout = [{"heading": prose}, {"text": prose + r" $\text{<b>&#%_~^--я}$"}, {"list": [prose]}, "notation"]
    spec = {"title": AWKWARD, "parameters": {"x": {"value": 1, "about": AWKWARD}}, "report": layout}
    root = read(derive.build(spec), tmp_path)
    assert words(root).count(AWKWARD) == 5
    assert words(root).count(" $5") == 3
    assert "<b>&#%_~^--я" in words(root)
    assert not list(root.iter("script"))


def test_a_long_sum_is_one_equation_that_each_format_breaks_at_its_operators(tmp_path):
    project = derive.build({"parameters": RATES, "report": [{"equation": " + ".join(RATES)}]})
    terms = "+".join(f"λ{i}" for i in range(1, 41))
    (right,) = (x for x in page(project, tmp_path).iter("div") if x.get("class") == "right")
    assert terms in words(right)
    assert max(len(words(x)) for x in right.iter("math")) < len("+λ40=820")
    (formula,) = word(project, tmp_path).iter(f"{M}oMathPara")
    rows = [words(row).strip() for row in formula.iter(f"{M}mr")]
    assert len(rows) > 2
    assert all(row[0] in "+=" for row in rows[1:])
    assert terms in "".join(rows)


def test_a_page_holds_the_formulas_that_are_too_long_to_print(tmp_path, monkeypatch):
    monkeypatch.setattr("derive.report.composer._MOST_NODES_OF_A_FORMULA", 20)
    project = derive.build({"parameters": RATES, "report": [{"equation": " + ".join(RATES)}]})
    (link,) = page(project, tmp_path).iter("a")
    (side_file,) = set(project.report(tmp_path / "r.docx").files) - {tmp_path / "r.docx"}
    assert base64.b64decode(link.get("href").partition(",")[2]) == side_file.read_bytes()
    assert b"lambda_40" in side_file.read_bytes()


@pytest.mark.parametrize(
    ("source", "markup"),
    [
        ("x = -1", '<mi>x</mi><mo>=</mo><mo form="prefix">−</mo><mn>1</mn>'),
        ("0.5 < y", "<mn>0,5</mn><mo>&lt;</mo><mi>y</mi>"),
        (r"\Gamma_i", '<msub><mrow><mi mathvariant="normal">Γ</mi></mrow><mrow><mi>i</mi></mrow></msub>'),
    ],
)
def test_mathml(source, markup):
    assert MathML(decimal_mark=",").formula(read_display(source).spell) == f"<math>{markup}</math>"


def test_brackets_stay_whole_after_a_sum_and_two_scripts_share_their_base(tmp_path):
    project = derive.build(
        {"parameters": {"q_1": 2}, "report": [{"text": r"$\prod_i (1 - x)$"}, {"equation": "q_1^2"}]}
    )
    body = word(project, tmp_path)
    assert [words(x) for x in body.findall(f".//{M}nary/{M}e/{M}d")] == ["1−x"]
    assert {words(x) for x in body.iter(f"{M}sSubSup")} == {"q12"}
    assert {words(x) for x in page(project, tmp_path).iter("msubsup")} == {"q12"}


def test_appendices_are_lettered():
    plan = [(1, False), (2, False), (1, False), (1, True), (2, False), (1, False)]
    headings = [Heading((), level, appendix=appendix) for level, appendix in plan]
    sections = Numbering(Document(Page(), None, None, "r-files", blocks=headings)).sections
    assert list(sections.values()) == ["1", "1.1", "2", "A", "A.1", "B"]


def test_the_same_spec_gives_the_same_bytes(tmp_path):
    script = "import derive, sys; project = derive.load(sys.argv[1]); [project.report(x) for x in sys.argv[2:]]"
    outputs = {seed: [tmp_path / seed / name for name in ("r.html", "r.docx")] for seed in "12"}
    for seed, paths in outputs.items():
        subprocess.run(
            [sys.executable, "-c", script, PAIR, *paths], check=True, env=os.environ | {"PYTHONHASHSEED": seed}
        )
    assert [x.read_bytes() for x in outputs["1"]] == [x.read_bytes() for x in outputs["2"]]


def test_other_files_of_the_same_name_are_left_alone(tmp_path):
    project = derive.loads("report: [{table: 1/3}]")
    beside = project.report(tmp_path / "r.tex", fragment=True).files
    for name in ("r.html", "r.docx") * 2:
        project.report(tmp_path / name)
    assert all(path.exists() for path in beside)
    (tmp_path / "r.html").write_text("<p>Mine")
    with zipfile.ZipFile(tmp_path / "r.docx", "w") as reviewed:
        reviewed.writestr("word/comments.xml", "")
    for name in ("r.html", "r.docx"):
        with pytest.raises(derive.InputError, match="would overwrite"):
            project.report(tmp_path / name)


def test_word_without_the_extra_gives_the_install_command(run, tmp_path, monkeypatch):
    monkeypatch.setitem(sys.modules, "pypandoc", None)
    outcome = run("report", PAIR, "-o", tmp_path / "r.docx")
    assert outcome.status == 2
    assert 'pip install ".[word]"' in outcome.err


def test_a_notebook_shows_reports_and_derivations_without_files(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    project = derive.load(PAIR)
    shown = [project.preview({"mu": 1}), project.solve("pair.mttf", {"mu": 1}).derivation]
    whole, derivation = (article(x._repr_html_()) for x in shown)
    assert not list(tmp_path.iterdir())
    assert "10200" in words(whole)
    assert "10200" in words(derivation)
    assert not {x.get("id") for x in whole.iter()} & {x.get("id") for x in derivation.iter()} - {None}
    report = project.report("r.tex", {"mu": 1}, fragment=True)
    assert words(article(report._repr_html_())) == words(whole)
    assert pickle.loads(pickle.dumps(report)) == report
