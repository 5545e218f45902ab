"""What a document says of a model: one table of its components, and one of its states."""

import re
from pathlib import Path

import derive
from derive.analysis.explain.components import components_table
from derive.spec import loader, yaml_tree

THREE = """
parameters: {x: 0.001, y: 0.002, mu: 1}
models:
  m:
    kind: system
    components:
      a: {failure: x, repair: mu}
      b: {failure: y, repair: mu}
      c: {failure: x, repair: mu}
    up: a and (b or c)
"""


def _names(text):
    table = components_table("m", loader.load_tree(yaml_tree.from_text(text, "<spec>"), Path()).models["m"])
    assert list(map(str, table.header)) == ["Component", "Failure rate", "Repair rate"]
    return [row[0] for row in table.rows]


def test_like_components_share_a_row_unless_that_hides_the_order_of_repair():
    assert _names(THREE) == ["a, c", "b"]
    assert _names(THREE + "    crews: 1\n    repair_order: priority\n") == ["a", "b", "c"]


def _source(tmp_path, spec, content):
    project = derive.loads(f"{spec.read_text(encoding='utf-8')}\nreport: {content}\n")
    project.report(tmp_path / "out.tex", fragment=True)
    return (tmp_path / "out.tex").read_text(encoding="utf-8")


def test_a_lifetime_uses_the_numbers_of_the_whole_chain(tmp_path, shared):
    source = _source(tmp_path, shared / "designs/interlocking.yaml", "[derive: [il.mttf]]")
    failed = dict(re.findall(r"^(\d+)&([a-z, ]+)", source, re.MULTILINE))
    assert len(failed) == 8  # the up states, in which each of the three groups has lost one unit or none
    assert failed["24"] == "cpu, psu, net"
    left = set(re.findall(r"^  r_\{?(\d+)\}? &", source, re.MULTILINE))
    assert left
    assert left <= failed.keys()


def test_a_chain_in_time_keeps_the_defined_names_of_its_rates(tmp_path, shared):
    source = _source(tmp_path, shared / "designs/raid.yaml", "[derive: [raid5.reliability]]")
    equations = source[source.index("Kolmogorov") :]
    assert r"\lambda" in equations
    assert "MTTR" not in equations
