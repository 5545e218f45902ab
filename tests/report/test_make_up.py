"""Fault trees in several figures, the breaking of labels, and where pages end."""

import re
from collections import Counter
from dataclasses import replace

import pypdfium2
import pytest

import derive
from derive import resources
from derive.expressions.notation import Notation
from derive.report import document as doc
from derive.report.figures.canvas import Canvas
from derive.report.figures.lettering import Lettering
from derive.report.language import load_language
from derive.report.page import Page
from derive.report.writers import checks, engines
from derive.report.writers.latex_source import latex_source
from derive.report.writers.typst_source import typst_source

TEMPLATES = [resources.folder("templates")]


def document(*blocks):
    return doc.Document(Page(), load_language("en", TEMPLATES), Notation(), "x-files", blocks=list(blocks))


def typeset(engine, written):
    if engine == "latex":
        return engines.run_tex(latex_source(written, TEMPLATES)[0], {})[0]
    return engines.run_typst(typst_source(written, TEMPLATES), {})[0]


def pages(pdf):
    return [page.get_textpage().get_text_range() for page in pypdfium2.PdfDocument(pdf)]


def filler(lines):
    return [doc.Paragraph(("Filler.",)) for _ in range(lines)]


@pytest.mark.parametrize(
    ("name", "lines"),
    [
        ("ValidityMonitorFailure", ["Validity", "Monitor", "Failure"]),
        ("feed_water_pump_a", ["feed_water_", "pump_a"]),
        ("Electroencephalograph", ["Electroencephalograph"]),
        ("SwitchStuckInIntermediatePositionAgain", ["SwitchStuckIn", "Intermediate", "PositionAgain"]),
    ],
)
def test_a_label_breaks_only_at_the_joints_of_a_name(name, lines):
    assert Lettering(document(), lambda text, _: (text,)).wrapped(name, 12).text.split("\n") == lines


def drawn_tree(tmp_path, monkeypatch, count):
    """A binary tree of `count` gates: how often each text was drawn, and the text of the report."""
    texts = Counter()
    draw = Canvas.text

    def record(canvas, centre, label, *rest):
        texts[label.text] += 1
        draw(canvas, centre, label, *rest)

    monkeypatch.setattr(Canvas, "text", record)
    name = [f"gate{i}" if i <= count else f"event{i}" for i in range(2 * count + 2)]
    gates = {name[i]: f"{name[2 * i]} or {name[2 * i + 1]}" for i in range(count, 0, -1)}
    parts = {event: {"failure": "lambda"} for event in name[count + 1 :]}
    model = {"kind": "system", "components": parts, "gates": gates, "down": "gate1"}
    spec = {"parameters": {"lambda": 1}, "models": {"m": model}, "report": {"content": [{"model": "m"}]}}
    report = derive.build(spec).report(tmp_path / "tree.pdf", engine="typst")
    assert not report.warnings
    return texts, " ".join(" ".join(pages(report.path.read_bytes())).split())


def test_every_event_of_a_wide_tree_is_drawn_and_its_triangles_match(tmp_path, monkeypatch):
    texts, _ = drawn_tree(tmp_path, monkeypatch, 31)
    assert all(texts[f"event{i}"] == 1 for i in range(32, 64))
    numbers = [times for text, times in texts.items() if text.isdigit()]
    assert set(numbers) == {2}
    assert len(numbers) == sum(times == 2 for text, times in texts.items() if text.startswith("gate"))


def test_a_huge_tree_says_what_is_left_out(tmp_path, monkeypatch):
    assert "Of the 100 gates, 40 are not drawn" in drawn_tree(tmp_path, monkeypatch, 100)[1]


def test_pages_end_neither_in_a_short_system_nor_near_the_ends_of_a_table(engine):
    def line(word):
        return doc.Line(lambda out: out.text(word), lambda out: out.text("is"))

    blocks = []
    for i in range(14):  # each lies differently on its page
        rows = tuple(((f"row{i}x",),) for _ in range(25))
        blocks += [
            *filler(i),
            doc.Heading((f"part{i}x",)),
            doc.Paragraph((f"part{i}x",)),
            *[doc.Display((line(f"part{i}x"),) * 4)] * 2,
            doc.Table((f"title{i}x",), (doc.Column(),), (("Head",),), rows, f"table{i}", height=25),
        ]
    counts = [
        Counter(re.findall(r"(?:part|row|title)\d+x", page)) for page in pages(typeset(engine, document(*blocks)))
    ]
    assert {n for page in counts for word, n in page.items() if word.startswith("part")} == {10}
    assert 3 <= min(n for page in counts for word, n in page.items() if word.startswith("row")) < 25
    assert all(page[word.replace("title", "row")] for page in counts for word in page if word.startswith("title"))


def test_appendices_are_lettered(engine):
    blocks = doc.Heading(("Main",)), doc.Paragraph((doc.Link("long"),)), doc.Heading(("Long",), 1, "long", True)
    text = " ".join(pages(typeset(engine, document(*blocks)))[0].split())
    assert "1 Main Appendix A A Long" in text


def test_tall_pages_take_in_a_last_page_of_a_line_or_two(engine):
    written = document(*filler(200))
    written.blocks = filler(pages(typeset(engine, written))[0].count("Filler") + 2)
    assert checks.ends_nearly_empty(typeset(engine, written), written.page)
    tall = typeset(engine, replace(written, page=replace(written.page, tall=True)))
    assert checks.page_count(tall) == 1
    assert not checks.beyond_margins(tall, written.page)


def test_a_crowded_discrete_chain_has_a_table_of_probabilities(tmp_path):
    moves = [{"from": i, "to": j, "probability": "p"} for i in range(6) for j in range(6) if i != j]
    model = {"kind": "discrete", "transitions": moves, "down": 5}
    spec = {"parameters": {"p": 0.1}, "models": {"m": model}, "report": {"content": [{"model": "m"}]}}
    text = " ".join(pages(derive.build(spec).report(tmp_path / "m.pdf", engine="typst").path.read_bytes()))
    assert "To state: probability" in text
    assert "rate" not in text
