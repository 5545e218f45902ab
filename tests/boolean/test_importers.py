"""Open-PSA, GML and GraphML as people write them, and as they should not."""

import math
import random
import re

import pytest

import derive
from derive.analysis.systems.cuts import minimal_sets

TREE = """<?xml version="1.0"?>
<opsa-mef>
  <define-fault-tree name="plant">
    <define-gate name="top">
      <or><event name="pump"/><and><gate name="spare.lost"/><house-event name="winter"/></and></or>
    </define-gate>
    <define-component name="spare" role="private">
      <define-gate name="lost"><atleast min="2"><event name="a"/><event name="b"/><event name="pump"/></atleast>
      </define-gate><define-basic-event name="pump"><label>Резерв</label><float value="0.5"/></define-basic-event>
    </define-component>
  </define-fault-tree>
  <define-CCF-group name="valves" model="beta-factor">
    <members><basic-event name="a"/><basic-event name="b"/></members>
    <distribution><float value="0.1"/></distribution>
    <factor><float value="0.2"/></factor>
  </define-CCF-group>
  <model-data>
    <define-house-event name="winter"><constant value="true"/></define-house-event>
    <define-parameter name="rate"><mul><int value="2"/><float value="5e-6"/></mul></define-parameter>
    <define-basic-event name="pump">
      <exponential><parameter name="rate"/><system-mission-time/></exponential>
    </define-basic-event>
  </model-data>
</opsa-mef>
"""
LAW = '<exponential><parameter name="rate"/><system-mission-time/></exponential>'
SPARE_WORKS = 0.98 * (1 - 0.08**2 - 0.5 * 2 * 0.08 * 0.92)
GML = """Creator "by hand"
graph [
  # a triangle with one side doubled
  node [ id 1 label "Київ" lon 30.5 lat 50.4 ]
  node [ id 2 label "R&amp;D & more" ]
  node [ id 3 label "Київ" graphics [ x 1 y 2 ] ]
  edge [ source 1 target 2 ]
  edge [ source 2 target 1 ]
  edge [ source 2 target 3 ]
  edge [ source 3 target 1 ]
]
"""
GRAPHML = """<graphml xmlns="http://graphml.graphdrawing.org/xmlns">
  <key id="d0" for="node" attr.name="label" attr.type="string"/>
  <graph edgedefault="directed">
    <node id="a"><data key="d0">A</data></node><node id="b"/><node id="c"/>
    <edge source="a" target="b"/><edge source="c" target="b" directed="false"/><edge source="c" target="a"/>
  </graph>
</graphml>
"""


@pytest.fixture
def saved(tmp_path):
    def save(content, name="tree.xml"):
        (tmp_path / name).write_bytes(content if isinstance(content, bytes) else content.encode())
        return tmp_path / name

    return save


def network(path, **keys):
    model = {"kind": "network", "import": str(path), "every_link": {"works": "0.5"}, "sinks": "all"} | keys
    return derive.build({"models": {"m": model}})


def top_event(path, **values):
    return float(derive.load(path).solve("system.unavailability", values).value)


def test_scopes_house_events_parameters_and_common_causes(saved):
    assert top_event(saved(TREE)) == pytest.approx(1 - SPARE_WORKS * math.exp(-0.0876), rel=1e-14)
    assert top_event(saved(TREE), t=10, rate="0.1") == pytest.approx(1 - SPARE_WORKS / math.e, rel=1e-14)
    assert top_event(saved(TREE.replace('"true"', '"false"'))) == pytest.approx(1 - math.exp(-0.0876), rel=1e-14)
    sets = minimal_sets(derive.load(saved(TREE))._solvers.at({}).context, "system").sets
    assert sets == (("pump",), ("valves[a b]",), ("a", "b"), ("a", "plant.spare.pump"), ("b", "plant.spare.pump"))


def law(tag, *numbers):
    return f"<{tag}>" + "".join(f'<float value="{x}"/>' for x in numbers) + f"<system-mission-time/></{tag}>"


@pytest.mark.parametrize(
    ("text", "time", "works"),
    [
        (law("Weibull", 100, 1.5, 0), 50, math.exp(-(0.5**1.5))),
        (law("Weibull", 100, 1.5, 60), 50, 1),
        (law("Weibull", 100, 1.5, 25), 50, math.exp(-(0.25**1.5))),
        (law("GLM", 0.1, 0.01, 0.03), 50, 0.75 + 0.15 * math.exp(-2)),
        (law("periodic-test", 0.01, 20, 45), 30, math.exp(-0.3)),
        (law("periodic-test", 0.01, 20, 45), 70, math.exp(-0.05)),
        (law("periodic-test", 0.01, 20, 45), 85, math.exp(-0.2)),
    ],
)
def test_laws(saved, text, time, works):
    assert top_event(saved(TREE.replace(LAW, text)), t=time) == pytest.approx(1 - SPARE_WORKS * works, rel=1e-13)


def test_a_law_with_repair_gives_no_reliability(saved, run):
    outcome = run("solve", saved(TREE.replace(LAW, law("GLM", 0, 0.01, 0.03))), "system.reliability")
    assert outcome.status == 2
    assert "<GLM>" in outcome.err


@pytest.mark.parametrize(
    ("declared", "encoding"),
    [("", "utf-8-sig"), ("", "utf-16"), ("UTF-16", "utf-8"), ("UTF-16", "utf-16-be"), ("windows-1251", "cp1251")],
)
def test_encodings(saved, declared, encoding):
    text = TREE.replace("?>", f' encoding="{declared}"?>' if declared else "?>").replace("\n", "\r\n")
    assert (
        derive.load(saved(text.encode(encoding)))._spec.models["system"].by_name["plant.spare.pump"].about == "Резерв"
    )


ENTITIES = "".join(f'<!ENTITY e{i + 1} "{f"&e{i};" * 10}">' for i in range(10))


@pytest.mark.parametrize(
    ("old", "new", "line", "message"),
    [
        ("<model-data>", '<define-alignment name="e"/><model-data>', 17, "<define-alignment> is not supported"),
        ("<model-data>", '<include file="other.xml"/><model-data>', 17, "<include> is not supported"),
        (LAW, "<histogram/>", 21, "<histogram> is not supported"),
        (LAW, law("periodic-test", 1, 2, 3, 4, 5), 21, "<periodic-test> is not supported with 6"),
        ('"0.5"', '"0,5"', 9, "'0,5' is not a number"),
        ('"0.5"', '"1.5"', 9, "is a probability"),
        ('"5e-6"', '"-5e-6"', 21, "failure rate of <exponential> must be at least 0"),
        ('min="2"', 'min="4"', 8, "from 0 to 3"),
        ('<event name="b"/>', '<gate name="bb"/>', 8, "'bb' is not defined"),
        ('<event name="b"/>', '<gate name="b"/>', 8, "is a basic-event, not a gate"),
        ('<event name="b"/>', '<gate name="top"/>', 4, "form a cycle"),
        ('name="winter"><constant', 'name="pump"><constant', 20, "defined twice"),
        ('<gate name="spare.lost"/>', "", 8, "several top gates"),
        ("beta-factor", "binomial", 12, "with the model 'binomial'"),
        ("</or>", "", 6, "not well-formed"),
        ("<opsa-mef>", f'<!DOCTYPE opsa-mef [<!ENTITY e0 "x">{ENTITIES}]><opsa-mef name="&e10;">', 2, "entities"),
    ],
)
def test_mistakes_in_a_tree_have_file_and_line(saved, run, old, new, line, message):
    outcome = run("solve", saved(TREE.replace(old, new)))
    assert outcome.status == 2
    assert re.search(rf"tree\.xml:{line}: .*{re.escape(message)}", outcome.err), outcome.err


def test_deep_nesting_and_doubling_parameters_reach_a_limit(saved, run):
    deep = TREE.replace('<event name="pump"/><and>', "<not>" * 500 + '<event name="pump"/>' + "</not>" * 500 + "<and>")
    step = (
        '<define-parameter name="p{1}"><pow><parameter name="p{0}"/><parameter name="p{0}"/></pow></define-parameter>'
    )
    chain = '<define-parameter name="p0"><system-mission-time/></define-parameter>'
    chain += "".join(step.format(i, i + 1) for i in range(60))
    assert run("solve", saved(deep)).status == 3
    assert run("solve", saved(TREE.replace("<model-data>", "<model-data>" + chain))).status == 3


def test_a_spec_chooses_among_top_gates_and_names_files_from_its_own_folder(saved, spec_file):
    saved(TREE)
    project = derive.load(spec_file("models: {m: {kind: system, import: [tree.xml], top: plant.spare.lost}}"))
    assert float(project.solve("m.availability").value) == pytest.approx(SPARE_WORKS, rel=1e-14)


@pytest.mark.parametrize("kind", ["system", "network, sinks: all"])
@pytest.mark.parametrize(
    "content",
    [b"private = 1\n", b"private \xff\n", b"<private>private</private>", b"<a private></a>", b"private [ private"],
)
def test_an_import_never_echoes_a_foreign_file(saved, spec_file, run, kind, content):
    saved(content, "notes.txt")
    outcome = run("solve", spec_file(f"models: {{m: {{kind: {kind}, import: notes.txt}}}}"))
    assert outcome.status == 2
    assert "notes.txt" in outcome.err
    assert "private" not in outcome.err + outcome.out


def test_gml_with_repeated_labels_and_parallel_links(saved):
    path = saved(GML, "net.gml")
    topology = network(path)._spec.models["m"].structure
    assert topology.nodes == ("Київ#1", "R&D & more", "Київ#3")
    assert topology.positions == {"Київ#1": (30.5, 50.4), "Київ#3": (1, 2)}
    assert network(path).solve("m.availability").exact * 16 == 10
    assert network(path, links={"Київ#3-Київ#1": {"works": 1}}).solve("m.availability").exact * 8 == 7
    with pytest.raises(derive.DeriveError, match="Write one of 'Київ#1', 'Київ#3'"):
        network(path, sources="Київ")


def test_graphml_with_one_way_and_two_way_edges(saved):
    path = saved(GRAPHML, "net.graphml")
    assert network(path, sources="A").solve("m.availability").exact * 4 == 1
    assert network(path, sources="c", every_node={"works": "0.5"}).solve("m.availability").exact * 64 == 3


@pytest.mark.parametrize(
    ("old", "new", "line", "message"),
    [
        ("target 3", "target 4", 9, "no node has the id '4'"),
        ("id 2", "id 1", 5, "'1' is repeated"),
        ("source 2 target 3", "source 2", 9, "has no 'target'"),
        ("target 1 ]\n]", "target 1 ]\n", 2, "ends inside this list"),
    ],
)
def test_mistakes_in_gml_have_file_and_line(saved, old, new, line, message):
    with pytest.raises(derive.DeriveError, match=rf"net\.gml:{line}: .*{message}"):
        network(saved(GML.replace(old, new), "net.gml"))


LINK = {"a": {"from": "s", "to": "x", "works": "0.5"}}


@pytest.mark.parametrize(
    ("keys", "message"),
    [
        ({"links": {"a": {"from": "s", "works": "0.5"}}}, "needs 'from' and 'to'"),
        ({"sinks": ["y"]}, "unknown node 'y'"),
        ({"sources": []}, "needs 'sources'"),
        ({"inputs": {"s": ["a"]}}, "no link 'a' leads into 's'"),
        ({"links": {"x": LINK["a"]}, "every_node": {"works": "0.5"}}, "both a link and a node"),
        ({"links": {"a": {"from": "s", "to": "x"}}}, "nothing in this network can fail"),
    ],
)
def test_mistakes_in_a_network(keys, message):
    with pytest.raises(derive.DeriveError, match=message):
        derive.build({"models": {"m": {"kind": "network", "links": LINK, "sources": "s", "sinks": "x"} | keys}})


def test_a_link_may_share_its_number_with_a_node_that_cannot_fail():
    links = {"1": {"from": 1, "to": 2}, "2": {"from": 1, "to": 2}}
    model = {"kind": "network", "links": links, "every_link": {"works": "0.5"}, "sources": 1, "sinks": 2}
    assert derive.build({"models": {"m": model}}).solve("m.availability").exact * 4 == 3


@pytest.mark.parametrize("sample", [TREE, GML, GRAPHML], ids=["open-psa", "gml", "graphml"])
def test_damaged_files_are_read_or_refused(saved, sample):
    rng = random.Random(1)
    pieces = re.findall(r'"[^"\n]*"|<[^<>]*/>|[\w.-]+|\s+|.', sample)
    strange = [
        '""',
        '"0"',
        '"-1"',
        '"1e999"',
        '"t"',
        '"nan"',
        '"٣"',
        "\0",
        "&x;",
        "[",
        "]",
        "<pi/>",
        "<div/>",
        "<not/>",
    ]
    outcomes = set()
    for _ in range(300):
        damaged = list(pieces)
        for _ in range(rng.randint(1, 2)):
            at = rng.randrange(len(pieces))
            alike = [piece for piece in pieces + strange if piece[0] == pieces[at][0]]
            damaged[at] = rng.choice(rng.choice([alike, alike, alike, strange, [""]]))
        path = saved("".join(damaged))
        try:
            project = (
                derive.load(path) if sample is TREE else network(path, sources="c" if sample is GRAPHML else "Київ#1")
            )
            value = project.solve(f"{project.models[0]}.availability", numeric=True).value
            outcomes.add(value is None or bool(0 <= value <= 1))  # an event may have lost its probability
        except derive.DeriveError:
            outcomes.add("refused")
    assert outcomes == {True, "refused"}
