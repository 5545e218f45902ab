"""Every shipped spec builds without a fault, and shows the values that were computed independently for its paper."""

from pathlib import Path

import pytest
from pdf_reading import assert_within_margins, squeezed, text_of

import derive

REPORTS = Path(__file__).parents[2] / "reports"
EXPECTED = {
    "clock-fragments": ["0.275720", "0.521094", "up in 38 of", "0.0878", "{a4, a5, a6}"],  # 67/243 and 11981/22992
    "clock-paths": ["Inclusion and exclusion", "The weakest part is SEC2"],
    "control-unit": ["0.735115", "0.762864", "0.793110", "0.817255", "0.990826", "refutes 5"],
    "duplex": ["0.991736", "0.983607", "0.995475", "0.990991", "650 h", "and refutes 3."],
    "duplex-uk": ["0,991736", "0,995475", "Рисунок 1", "Таблиця 2"],
    "fault-tree": ["Fault tree of the system", "Fussell–Vesely"],
    "maintenance": ["493.0", "0.00346204", "0.00346249"],
    "multichannel-link": ["0.0497871", "proves 8 and refutes 5."],  # exp(-3)
    "network": ["{e1, e2}, {e4, e5}", "Downtime per year"],
    "power-supply": ["Recommendation Build the structure called reserve. At 345000 EUR"],  # 5*45000 + 4*30000
    "regenerative": ["1134.91", "0.994655", "0.101455"],
    "safety-function": ["PFDavg of 0.00143"],  # the first-order terms of the three parts add up to 0.001432
}


def test_no_example_is_left_out():
    assert {path.stem for path in REPORTS.glob("*.yaml")} == {*EXPECTED, "pair"}


@pytest.mark.parametrize("name", EXPECTED)
def test_report(tmp_path, engine, name):
    report = derive.load(REPORTS / f"{name}.yaml").report(tmp_path / "out.pdf", engine=engine, strict=True)
    assert report.warnings == ()
    text = text_of(report.path)
    assert [words for words in EXPECTED[name] if squeezed(words) not in text] == []
    assert_within_margins(report.path)
