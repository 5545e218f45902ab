"""Imported files are read as their authors and their formats mean them, or refused."""

import itertools
import math
import re

import networkx
import pytest

import derive

TIME = "<system-mission-time/>"


def floats(*numbers):
    return "".join(f'<float value="{x}"/>' for x in numbers)


def law(tag, *numbers):
    return f"<{tag}>{floats(*numbers)}{TIME}</{tag}>"


def event(name, expression, role="public"):
    return f'<define-basic-event name="{name}" role="{role}">{expression}</define-basic-event>'


def parameter(name, value, unit=""):
    return f'<define-parameter name="{name}" unit="{unit}">{floats(value)}</define-parameter>'


def gate(formula, name="top"):
    return f'<define-gate name="{name}">{formula}</define-gate>'


@pytest.fixture
def tree(spec_file):
    """Writes a file with the model data on line 3."""

    def write(data, gates=None, root="opsa-mef"):
        gates = gates or gate('<basic-event name="a"/>')
        text = f'<define-fault-tree name="ft">{gates}</define-fault-tree>\n<model-data>{data}</model-data>'
        return spec_file(f"<{root}>\n{text}\n</{root}>", "tree.xml")

    return write


def top_event(path, top=None, **values):
    return float(derive.load(path, top=top).solve("system.unavailability", values).value)


def test_a_name_is_of_the_own_container_or_else_public(tree):
    uses_a = '<basic-event name="a"/>'
    nested = f'<define-component name="inner">{gate(uses_a, "nested")}</define-component>'
    gates = event("a", floats(0.1), "private") + gate(uses_a, "own") + nested
    path = tree(event("a", floats(0.9)), gates)
    assert (top_event(path, "own"), top_event(path, "nested"), top_event(path, "ft.inner.nested")) == (0.1, 0.9, 0.9)
    assert top_event(tree("", gates), "nested") == 0.1


@pytest.mark.parametrize(
    ("defined", "reference", "time"),
    [("", "years-1", ""), ("hours-1", "fit", ""), ("years-1", "hours-1", ""), ("hours-1", "", "years")],
)
def test_a_reference_in_another_unit_is_refused(tree, defined, reference, time):
    arguments = f'<parameter name="rate" unit="{reference}"/><system-mission-time unit="{time}"/>'
    with pytest.raises(derive.DeriveError, match=r"tree\.xml:3: .*is asked for in"):
        derive.load(tree(parameter("rate", 0.1, defined) + event("a", f"<exponential>{arguments}</exponential>")))


@pytest.mark.parametrize(
    ("expression", "message"),
    [
        (law("Weibull", 100, -2, 0), "shape of <Weibull> must be positive"),
        (law("Weibull", -100, 2, 0), "scale of <Weibull> must be positive"),
        (law("GLM", 0, 0.01, -0.001), "repair rate of <GLM> must be at least 0"),
        (law("GLM", 2, 0.01, 0.1), "on demand of <GLM> must be from 0 to 1, but is 2"),
        (law("periodic-test", 0.001, -720, 0), "test period of <periodic-test> must be positive"),
        (law("periodic-test", 0.001, 0.1, 720, -1), "first test of <periodic-test> must be at least 0"),
        (law("periodic-test", 0.001, 0, 0.1, 24, 0, 0, 48, 1, 1, 0), "that a test takes must be from 0 to 1"),
        (law("periodic-test", 0.001, 0, 0.1, 24, 0, 0, 1, 0.5, 1, 0), "must be 0 or 1"),
        (f"<exponential>{floats(-1, -1)}</exponential>", "failure rate of <exponential> must be at least 0"),
        (f"<beta-deviate>{floats(-1, -1)}</beta-deviate>", "must be positive"),
        (f"<uniform-deviate>{floats(0.3, 0.1)}</uniform-deviate>", "width"),
    ],
)
def test_impossible_numbers_are_refused(tree, expression, message):
    with pytest.raises(derive.DeriveError, match=rf"tree\.xml:3: .*{re.escape(message)}"):
        derive.load(tree(event("a", expression)))


def test_a_setting_cannot_make_a_number_impossible(tree):
    path = tree(parameter("g", 0.1) + event("a", f'<GLM><parameter name="g"/>{floats(0.01, 0.1)}{TIME}</GLM>'))
    with pytest.raises(derive.DeriveError, match="from 0 to 1, but is 2"):
        top_event(path, g=2)


def test_phi_factors_sum_to_one(tree):
    def group(*factors):
        members = '<members><basic-event name="a"/><basic-event name="b"/></members>'
        listed = "".join(f"<factor>{floats(factor)}</factor>" for factor in factors)
        inside = f"{members}<distribution>{floats(0.1)}</distribution><factors>{listed}</factors>"
        return tree(f'<define-CCF-group name="g" model="phi-factor">{inside}</define-CCF-group>')

    assert top_event(group(0.9, 0.1)) == pytest.approx(1 - 0.91 * 0.99, rel=1e-14)
    with pytest.raises(derive.DeriveError, match=r"tree\.xml:3: .*must sum to 1, but sum to 1\.9"):
        derive.load(group(1, 0.9))


def test_xfta_spellings(tree):
    path = tree(event("a", f"<exponential>{floats(0.001)}<mission-time/></exponential>"), root="open-psa")
    assert top_event(path, t=100) == pytest.approx(-math.expm1(-0.1), rel=1e-14)


def test_undeclared_basic_events_are_symbols(tree):
    project = derive.load(tree(event("a", floats(0.5)), gate('<and><event name="a"/><basic-event name="b"/></and>')))
    assert project.solve("system.unavailability").text == "q_b/2"
    assert re.search(r"tree\.xml:2: .*not defined.*: b\.", project.warnings[0])


@pytest.mark.parametrize("count", [1, 2, 3, 4])
def test_iff_is_associative(tree, count):
    chances = [0.1, 0.2, 0.3, 0.45][:count]
    expected = 0
    for truths in itertools.product((True, False), repeat=count):
        *_, holds = itertools.accumulate(truths, lambda a, b: a == b)
        expected += holds * math.prod(p if true else 1 - p for p, true in zip(chances, truths, strict=True))
    inputs = "".join(f'<event name="e{i}"/>' for i in range(count))
    path = tree("".join(event(f"e{i}", floats(p)) for i, p in enumerate(chances)), gate(f"<iff>{inputs}</iff>"))
    assert top_event(path) == pytest.approx(expected, rel=1e-14)


# By SCRAM 0.16.2.
PERIODIC = [
    ((0.001, 0.02, 100, 30), {10: 0.00995017, 130: 0.0979654, 175: 0.0809994, 8760: 0.0849196}),
    ((0.05, 0.05, 40, 0), {55: 0.629743, 333: 0.61711}),
    ((0.0001, 0.5, 720, 360), {361: 0.021544, 8760: 0.046853}),
    (
        (0.001, 0.005, 0.02, 100, 30, 0.05, 8, 0, 0.9, 0.1),
        {10: 0.00995017, 30: 0.0295545, 34: 1.0, 130: 1.0, 138: 0.997836, 175: 0.141952, 8760: 0.169992},
    ),
    ((0.0001, 0.0002, 0.1, 720, 360, 0.01, 4, 1, 1, 0), {362: 0.045388, 8760: 0.0464094}),
    ((0.02, 0.01, 0.03, 50, 0, 0.2, 20, 1, 0.8, 0), {10: 0.27613, 333: 0.579989}),
]


@pytest.mark.parametrize(("arguments", "expected"), PERIODIC)
def test_periodic_tests_with_repair(tree, arguments, expected):
    project = derive.load(tree(event("a", law("periodic-test", *arguments))))
    found = {time: float(project.solve("system.unavailability", {"t": time}).value) for time in expected}
    assert found == pytest.approx(expected, rel=5e-6)
    last = max(expected)
    assert float(project.solve(f"system.point_availability({last})").value) == pytest.approx(1 - found[last], rel=1e-12)


PLANT = "data/pwr/control-room-fire.xml"


@pytest.mark.parametrize(
    ("top", "expected"),
    [
        ("FT62.TOP", 1.21e-6),
        ("FT83.TOP", 0.0049738),
        ("FT104.TOP", 3.47268e-4),
        ("FT106.TOP", 7.34e-4),
        ("FT149.TOP", 0.21),
        ("FT169.TOP", 1),
        ("FT222.TOP", 0.087),
    ],
)
def test_a_plant_model_as_exported(shared, top, expected):
    project = derive.load(shared / PLANT, top=top)
    assert float(project.solve("system.unavailability").value) == pytest.approx(expected, rel=5e-6)
    assert ["event trees are not read" in warning for warning in project.warnings] == [True]


def test_events_at_0_and_1_keep_their_importance_and_their_cuts(tree):
    chances = [0, 1, *[0.5] * 40]
    inputs = "".join(f'<event name="e{i}"/>' for i in range(len(chances)))
    data = "".join(event(f"e{i}", floats(p)) for i, p in enumerate(chances))
    project = derive.load(tree(data, gate(f"<and>{inputs}</and>")))
    assert project.solve("system.unavailability").exact == 0
    assert project.solve("system.birnbaum(e0)").exact * 2**40 == 1
    assert len(project.cuts("system").sets[0]) == 42


@pytest.mark.parametrize("choice", [(), ("--top", "TOP")])
def test_the_tops_are_listed(shared, run, choice):
    outcome = run("solve", shared / PLANT, *choice)
    assert outcome.status == 2
    assert all(f"FT{number}.TOP" in outcome.err for number in (62, 83, 104, 106, 149, 169, 222))


def test_every_command_takes_a_top(tree, run, tmp_path, spec_file):
    gates = gate('<event name="a"/>', "one") + gate('<event name="b"/>', "other")
    source = tree(event("a", floats(0.25)) + event("b", floats(0.5)), gates), "--top", "other"
    assert run("check", *source).status == 0
    assert "{b}" in run("cuts", *source).out
    assert "0.5" in run("solve", *source, "system.unavailability").out
    assert run("verify", *source, "--of", "system.unavailability", "--equals", "1/2").status == 0
    assert run("report", *source, "--fragment", "-o", tmp_path / "out.tex").status == 0
    assert all("--top" in run(command, "--help").out for command in ("compare", "export"))
    assert "only for an Open-PSA file" in run("check", spec_file("title: x"), "--top", "other").err


@pytest.fixture
def network(spec_file):
    def build(text, **keys):
        model = {"kind": "network", "import": str(spec_file(text, "net.txt")), "every_link": {"works": "0.5"}}
        return derive.build({"models": {"m": model | {"sinks": "all"} | keys}})

    return build


@pytest.mark.parametrize(
    "text",
    [
        'graph [ node [ id 0 label "A" Label "core" ] node [ id 1 label "B" ] edge [ source 0 target 1 ] ]',
        'graph [ node [ id 0 ID "x7" label "A" ] node [ id 1 label "B" ] edge [ source 0 target 1 Source "map" ] ]',
        'Creator "a graph [" graph [ node [ id 0 label "A" ] node [ id 1 label "B" ] edge [ source 0 target 1 ] ]',
        'graph [ directed 0 Directed 1 node [ id 0 label "A" ] node [ id 1 label "B" ] edge [ source 0 target 1 ] ]',
    ],
)
def test_gml_is_read_as_by_networkx(network, text):
    assert network(text).cuts("m").sets == tuple((f"{a}-{b}",) for a, b in networkx.parse_gml(text).edges)


def test_labels_stay_as_written(network):
    text = 'graph [ node [ id 0 label "Αθήνα" ] node [ id 1 label "Πάτρα" ] edge [ source 0 target 1 ] ]'
    project = network(text, sources="Αθήνα")
    assert project.cuts("m").sets == (("Αθήνα-Πάτρα",),)
    assert project.solve('m.birnbaum("Αθήνα-Πάτρα")').exact == 1


def test_gml_in_capitals(network):
    text = 'Graph [ Node [ ID 0 Label "A" ] Node [ ID 1 Label "B" ] Edge [ Source 0 Target 1 ] ]'
    assert network(text).cuts("m").sets == (("A-B",),)


def graphml(edge="", direction="directed"):
    keys = '<key id="d0" attr.name="label"/><key id="d1" attr.name="Label"/>'
    nodes = '<node id="a"><data key="d0">A</data><data key="d1">core</data></node><node id="B"/>'
    edges = f'<edge source="a" target="B"><data key="d2"><y:PolyLineEdge>{edge}</y:PolyLineEdge></data></edge>'
    return f'<graphml>{keys}<graph edgedefault="{direction}">{nodes}\n{edges}</graph></graphml>'


def yed_gml(drawn):
    nodes = 'node [ id 0 label "A" ] node [ id 1 label "B" ]'
    return f'Creator "yFiles" graph [ directed 1 {nodes}\nedge [ source 0 target 1 graphics [ {drawn} ] ] ]'


@pytest.mark.parametrize(
    ("text", "warning"),
    [
        (graphml('<y:Arrows source="none" target="none"/>'), "directed but drawn without arrows"),
        (graphml('<y:Arrows source="standard" target="none"/>'), "directed but drawn with other arrows"),
        (graphml('<y:Arrows source="none" target="delta"/>', "undirected"), "undirected but drawn with an arrow"),
        (graphml('<y:Arrows source="none" target="standard"/>'), None),
        (graphml(), None),
        (yed_gml('fill "#000000"'), "directed but drawn without arrows"),
        (yed_gml('targetArrow "standard"'), None),
    ],
)
def test_edges_that_are_drawn_otherwise_than_they_are_marked(network, text, warning):
    found = network(text, sources="A").warnings
    assert [bool(re.search(rf"net\.txt:2: .*{warning}.*A-B", line)) for line in found] == ([True] if warning else [])


def test_all_terminal_reliability_of_one_way_links_is_refused_for_its_cause(network):
    with pytest.raises(derive.DeriveError, match="one-way links, such as 'A-B'"):
        network(graphml())
