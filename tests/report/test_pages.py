"""What ends up on the page, read back from the PDF of each engine."""

import csv
import re
from pathlib import Path

import pytest
from pdf_reading import assert_within_margins, squeezed, text_of

import derive

REPORTS = Path(__file__).parents[2] / "reports"
HOSTILE = r'[A_1] R&D #2 99% <<a>> ,,b -- *c* // @d \input{e} ~f^ {g} "h" `i` #read("j") <k> = 5$'
UNIT = {"kind": "system", "components": {"u": {"failure": "lambda_local", "repair": "mu"}}, "up": "u"}


def test_the_default_report_has_every_part(tmp_path, engine):
    report = derive.load(REPORTS / "pair.yaml").report(tmp_path / "pair.pdf", engine=engine, strict=True)
    text = text_of(report.path)
    # A = 110/111 and MTTF = 0.12/0.0001, by hand; the downtime is 8760/111 h.
    wanted = ["Duplicated server with repair", "Notation", "1/h", "State diagram", "generator matrix", "Summary"]
    for words in (*wanted, "Substituting these into (", "0.990991", "1200 h", "Downtime per year 78.9 h", "Figure 2"):
        assert squeezed(words) in text
    assert (report.engine, report.warnings) == (engine, ())
    assert "??" not in text
    assert_within_margins(report.path)
    source = (tmp_path / "pair.tex").read_text(encoding="utf-8")
    figures = re.findall(r"\{(pair-files/.*?)\}", source)
    assert len(figures) == 2
    assert all((tmp_path / figure).is_file() for figure in figures)
    assert str(tmp_path) not in source


def test_user_text_stays_text(tmp_path, engine):
    content = [
        "notation",
        {"heading": HOSTILE},
        {"text": f"{HOSTILE} costs $5 or $6."},
        {"table": {f"* {HOSTILE}": "mu", "=1+1": "2*mu"}, "caption": HOSTILE},
        {"plot": {HOSTILE[:40]: "m.reliability", r"_a \$b\$ $\mu$": "m.unreliability"}},
    ]
    parameters = {"lambda_local": {"value": 0.5, "about": HOSTILE}, "mu": 2}
    spec = {"title": HOSTILE, "authors": HOSTILE, "parameters": parameters, "models": {"m": UNIT}, "report": content}
    report = derive.build(spec).report(tmp_path / "out.pdf", engine=engine, strict=True)
    text = text_of(report.path)
    assert text.count(squeezed(HOSTILE)) == 7
    for words in ("costs $5 or $6.", "λlocal", "_a $b$"):
        assert squeezed(words) in text
    assert text.count(squeezed(HOSTILE[:40])) == 8
    with (tmp_path / "out-files" / "table-1.csv").open(encoding="utf-8-sig") as stream:
        assert list(csv.reader(stream))[1:] == [[f"* {HOSTILE}", "2"], ["'=1+1", "4"]]


@pytest.mark.parametrize(
    ("language", "title", "words"),
    [
        ("uk", "Надійність ґратки і її вузлів, І Wi-Fi", ["Коефіцієнт готовності", "0,990991", "Таблиця 1", "год"]),
        ("ru", "Надёжность узла", ["Коэффициент готовности", "0,990991", "Таблица 1"]),
        ("en", "Надійність, Straße, λ ≥ 2", ["Availability", "0.990991"]),
    ],
)
def test_languages(tmp_path, engine, language, title, words):
    source = (REPORTS / "pair.yaml").read_text(encoding="utf-8").replace("Duplicated server with repair", title)
    source += f"language: {language}\nreport: [notation, derive: pair.availability]\n"
    text = text_of(derive.loads(source).report(tmp_path / "out.pdf", engine=engine, strict=True).path)
    for expected in (title, *words):
        assert squeezed(expected) in text
    assert ("probability" in text) == (language == "en")


@pytest.mark.parametrize("columns", [1, 2])
def test_nothing_leaves_the_page(tmp_path, engine, columns):
    units = {f"unit_{i}": {"failure": f"lambda_{i}", "repair": f"mu_{i}"} for i in range(4)}
    coupled = {"crews": 1, "repair_order": "priority", "kind": "system"}
    wide = "mu_0 + mu_1 + mu_2 + mu_3"  # too wide for a matrix, so the generator becomes a table
    ring = [{"from": f"s{i}", "to": f"s{(i + 1) % 5}", "rate": wide} for i in range(5)]
    too_long = " + ".join(f"{1000 + i}*lambda_0^{i % 9}*mu_1^{i // 9}" for i in range(81))
    spec = {
        "parameters": {f"{rate}_{i}": f"1/{7 + i}" for rate in ("lambda", "mu") for i in range(4)} | {"n": 11},
        "models": {
            "four": {"kind": "system", "components": units, "up": " or ".join(units)},
            "two": {
                "components": {k: units[k] | {"count": 2} for k in ("unit_0", "unit_1")},
                "up": "unit_0 and unit_1",
                **coupled,
            },
            "line": {"components": {"u": units["unit_0"] | {"count": "n"}}, "up": "u", **coupled},
            "ring": {"kind": "chain", "transitions": ring, "down": ["s4"]},
        },
        "report": [
            {"derive": ["four.availability", "two.mttf", "two.mut", "line.availability", "ring.availability"]},
            {"equation": too_long},
            {"text": "Inline {{line.unavailability | formula}} and " + "a_very_long_name_" * 8},
            {"table": {f"Column {i}": f"lambda_0^{i + 9}" for i in range(9)}, "vary": {"lambda_0": "1..60"}},
            {"table": ["two.mttf", "line.mttf"], "show": "both"},
            {"equation": "3^400*mu_0/2^300"},
        ],
    }
    report = derive.build(spec).report(tmp_path / "out.pdf", engine=engine, columns=columns, strict=True)
    assert_within_margins(report.path, columns)
    text = text_of(report.path)
    assert "Transitionrates" in text
    assert "continued" in text
    assert squeezed("1.69267 × 10 30") in text  # 60^17, the last cell
    (side_file,) = [file for file in report.files if file.suffix == ".txt"][:1]
    assert side_file.name.replace("-", "") in text.replace("-", "")  # pdfplumber reads some hyphens as soft ones
    project = derive.build(spec)
    assert project.solve(side_file.read_text()).exact == project.solve(too_long).exact


def test_a_formula_beyond_the_limits_gives_way_to_numbers(tmp_path):
    project = derive.load(REPORTS / "pair.yaml", limits=derive.Limits(symbolic_states=2))
    report = project.report(tmp_path / "out.pdf", engine="typst")
    assert "pair.unavailability is given in numbers only" in report.warnings[0]
    text = text_of(report.path)
    assert "0.990991" in text
    assert squeezed("comes from a numerical solution") in text


def test_a_missing_glyph_is_reported(tmp_path, engine):
    project = derive.build({"title": "A 漢 title", "report": [{"text": "Words."}]})
    assert project.report(tmp_path / "out.pdf", engine=engine).warnings == (
        "missing glyph: the fonts have no U+6F22 (CJK UNIFIED IDEOGRAPH-6F22)",
    )
    with pytest.raises(derive.BuildError, match="missing glyph"):
        project.report(tmp_path / "strict.pdf", engine=engine, strict=True)
    assert not (tmp_path / "strict.pdf").exists()


def test_an_overfull_line_is_reported(tmp_path, engine):
    unbreakable = r"$\frac{" + "+".join("abcdefgh" * 9) + "}{2}$"
    report = derive.build({"report": [{"text": unbreakable}]}).report(tmp_path / "out.pdf", engine=engine)
    assert any(warning.startswith("overfull line") for warning in report.warnings)


def test_live_values(tmp_path):
    prose = (
        "A={{pair.availability | 3}}; D={{pair.availability | downtime}}; P={{pair.unavailability | percent | 2}}; "
        "T={{pair.mttf | in d}}; S={{pair.mttf | at mu=0.98 | number}}; N={{pair.availability | at lambda=1e-9}}; "
        r"\{{kept}} [@e] [@s] [@book]"
    )
    source = (REPORTS / "pair.yaml").read_text(encoding="utf-8")
    source += f"report:\n  sources: {{book: A book.}}\n  content:\n    - {{heading: H, id: s}}\n    - text: '{prose}'\n"
    source += "    - {equation: pair.mttf, id: e}\n"
    text = text_of(derive.loads(source).report(tmp_path / "out.pdf", engine="typst", strict=True).path)
    assert (
        squeezed("A=0.99099; D=78.9 h; P=0.90 %; T=50 d; S=10000; N=1−1.00×10−16; {{kept}} (1) Section 1 [1]") in text
    )


def test_a_comparison_without_end_or_crossover_is_plotted(tmp_path):
    comparison = {"options": {"slow": "exp(-t)", "fast": "exp(-2*t)"}, "vary": {"t": [0, "inf"]}}
    report = derive.build({"comparisons": {"c": comparison}}).report(tmp_path / "out.pdf", engine="typst", strict=True)
    assert squeezed("0 ∞ slow, fast") in text_of(report.path)
