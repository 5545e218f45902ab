"""Compact forms in a document: each line once, each name with one body, and the results still right."""

import re

import pytest
import sympy
from pdf_reading import squeezed, text_of

import derive
from derive.algebra.symbolic.formula import Formula
from derive.analysis.explain.ledger import Ledger
from derive.expressions.atoms import Line
from derive.phrases import say


def test_a_name_keeps_one_body_and_the_results_keep_their_values():
    x, y, w, v, s = *sympy.symbols("x y"), Line("w_1"), Line("w_2"), Line("x_1")
    ledger, printed, counts = Ledger({"x", "y"}), {}, []
    for first in (x / y, x / y, y / x, x + y, y / x):
        sheet = Formula(s / (1 + v), [(w, first), (v, w * x), (s, w + v)])
        sheet.meanings = {w: say("the weight of the up states"), v: say("the weight of the down states")}
        entry = ledger.enter(sheet, "", "m")
        for line in entry.lines:
            assert line.left not in printed
            printed[line.left] = line.right.xreplace(printed)
        assert entry.result.xreplace(printed) == (first + first * x) / (1 + first * x)
        counts.append((len(entry.lines), len(entry.earlier)))
    assert counts == [(3, 0), (0, 1), (3, 0), (3, 0), (0, 1)]


def _source(tmp_path, spec, content):
    project = derive.loads(f"{spec.read_text(encoding='utf-8')}\nreport: {content}\n")
    project.report(tmp_path / "out.tex", fragment=True)
    return (tmp_path / "out.tex").read_text(encoding="utf-8")


def test_the_weights_are_printed_once_and_cited(tmp_path, shared):
    measures = "cluster.availability, cluster.failure_frequency, cluster.mut"
    source = _source(tmp_path, shared / "designs/cluster.yaml", f"[derive: [{measures}]]")
    defined = re.findall(r"^  (w_\S+) &", source, re.MULTILINE)
    assert len(defined) == len(set(defined)) == 6
    numbered = re.findall(r"^  (w_\S+|W_\S+) &.*\\label", source, re.MULTILINE)
    assert numbered == defined[-1:]
    assert source.count(r"\eqref") == 1


@pytest.mark.parametrize("item", ["equation", "derive"])
def test_dominant_has_its_terms_and_its_error(tmp_path, shared, item):
    spec = (shared / "designs/interlocking.yaml").read_text(encoding="utf-8")
    project = derive.loads(f"{spec}\nreport:\n  - {item}: dominant(il.unavailability)\n")
    text = text_of(project.report(tmp_path / "out.pdf", engine="typst", strict=True).path)
    for words in ("Way of failing", "2 of net down", "off its numerical solution"):
        assert text.count(squeezed(words)) == 1
