"""The public fault trees and topologies in ../shared."""

import csv
from pathlib import Path

import pytest
import sympy

import derive
from derive.analysis.systems.cuts import minimal_sets

TABLE = Path(__file__).parents[3] / "shared/data/openpsa/expected.csv"
# Without the shared folder, one case remains, to be skipped visibly.
ROWS = (
    [row for row in csv.DictReader(TABLE.read_text().splitlines()) if row["top_probability"]]
    if TABLE.exists()
    else [{"file": ""}]
)
NEGATING = {"not", "xor", "nand", "iff", "imply", "cardinality"}


@pytest.mark.parametrize("row", ROWS, ids=lambda row: row["file"])
def test_fault_tree(shared, row):
    project = derive.load(*(shared / "data/openpsa" / name for name in row["file"].split()))
    value = float(project.solve("system.unavailability").value)
    assert value == pytest.approx(float(row["top_probability"]), rel=5e-6, abs=0)
    # The table's counts drop negated events, and a substitution is a negation.
    if NEGATING.isdisjoint(row["connectives"].split()) and "substitution" not in row["file"]:
        found = minimal_sets(project._solvers.at({}).context, "system", count_only=not row["cut_set_order_limit"])
        within = [cut for cut in found.sets or () if len(cut) <= int(row["cut_set_order_limit"])]
        assert (len(within) if found.sets else found.count) == int(row["minimal_cut_sets"])


def all_terminal(path):
    model = {"kind": "network", "import": str(path), "every_link": {"works": "p"}, "sinks": "all"}
    return derive.build({"parameters": {"p": "0.99"}, "models": {"m": model}})


@pytest.mark.parametrize(
    ("name", "nodes", "unreliability", "trees"),
    [
        ("polska", 12, 2.15142875885991e-4, 5161),
        ("geant", 22, 1.11428555810352e-3, 26453460),
        ("cost266", 37, 1.03940611758890e-3, 1280331216640),
        ("germany50", 50, 1.12446183403709e-3, 45872303044444270937),
    ],
)
def test_all_terminal_reliability(shared, name, nodes, unreliability, trees):
    project = all_terminal(shared / f"data/networks/sndlib/{name}.gml")
    assert float(project.solve("m.unreliability").value) == pytest.approx(unreliability, rel=1e-14, abs=0)
    assert project.solve("m.reliability").formula.coeff(sympy.Symbol("p"), nodes - 1) == trees
    assert minimal_sets(project._solvers.at({}).context, "m", paths=True, count_only=True).count == trees


def test_every_topology_loads_and_its_formats_agree(shared):
    polynomials = {}
    for row in csv.DictReader((shared / "data/networks/index.csv").read_text().splitlines()):
        project = all_terminal(shared / "data/networks" / row["file"])
        network = project._spec.models["m"].structure
        assert (len(network.nodes), len(network.links)) == (int(row["nodes"]), int(row["edges"]))
        assert len(network.nodes) - len(network.positions) == int(row["nodes_without_coordinates"] or 0)
        text = project.solve("m.availability").text
        assert polynomials.setdefault(Path(row["file"]).stem, text) == text
        assert (text == "0") == (row["components"] != "1")
