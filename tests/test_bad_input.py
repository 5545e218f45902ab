"""One bad file for each rule. Its `# expect:` lines give words of the message, and `# here` marks the line."""

import re
from pathlib import Path

import pytest

import derive

BAD = sorted((Path(__file__).parent / "bad_specs").glob("*.yaml"))
PAIR = Path(__file__).parents[1] / "reports" / "pair.yaml"


@pytest.mark.parametrize("path", BAD, ids=lambda path: path.stem)
def test_mistake_is_placed_and_explained(run, path):
    lines = path.read_text(encoding="utf-8").splitlines()
    number = next(i for i, line in enumerate(lines, 1) if line.endswith("# here"))
    outcome = run("check", path)
    assert outcome.status == (3 if path.stem.startswith("limit-") else 2)
    assert f"{path}:{number}: " in outcome.err
    assert lines[number - 1].strip()[:60] in outcome.err
    for words in re.findall(r"^# expect: (.*)", "\n".join(lines), re.MULTILINE):
        assert words in outcome.err
    assert not outcome.out


def test_all_mistakes_come_at_once(run, spec_file):
    path = spec_file("""\
        titel: x
        parameters:
          a: -1
          mu: 1
        models:
          m:
            kind: system
            components:
              p: {failure: lamda}
              q: {failure: mu, covrage: 0.5}
              r: {works: 2}
            up: p and q and r
        """)
    assert re.findall(r"spec.yaml:(\d+): ", run("solve", path).err) == ["1", "3", "9", "10", "11"]


def test_unreachable_state_and_unused_parameter_only_warn(run, spec_file):
    path = spec_file("""\
        parameters: {a: 2, idle: 3}
        models:
          m:
            kind: chain
            transitions:
              - {from: x, to: y, rate: a}
              - {from: lost, to: y, rate: a}
            down: [y]
        """)
    outcome = run("solve", path, "m.mttf", "--json")
    assert outcome.json["results"][0]["value"] == "0.5"
    assert "spec.yaml:7: warning: the state 'lost' is unreachable" in outcome.err
    assert "spec.yaml:1: warning: the parameter 'idle' is not used" in outcome.err


@pytest.mark.parametrize(
    ("arguments", "words"),
    [
        (["pair.mtf"], "Did you mean 'mttf'"),
        (["pair.mttf +"], "position 12"),
        (["pair.mttf", "--set", "nu=1"], "unknown parameter 'nu'"),
        (["pair.mttf", "--set", "mu"], "NAME=VALUE"),
        (["pair.mttf", "--set", "mu=-1"], "'mu' is negative"),
        (["pair.mttf", "--set", "mu=0,5"], "decimal comma"),
        (["pair.mttf", "--set", "mu=3 h"], "has the dimension 1/time"),
        (["pair.mttf", "--set", "rho=3 h"], "cannot be in 'h'"),
        (["pair.reliability", "--set", "t=-1"], "'t' is negative"),
        (["pair.mttf", "--general", "mu"], "not the size of any model"),
        (["pair.mttf", "--limit", "state=3"], "Did you mean 'states'"),
        (["sum(pair.mttf, mu, 1, 3)"], "a measure does not follow it"),
        (["pair.probability(mu == 1)"], "a measure of a chain"),
        (["1/(pair.mttf - pair.mttf)"], "division by zero"),
        (["1/(mu - 10*lambda)"], "divides by zero"),
        (["sqrt(lambda - mu)"], "not a real number"),
    ],
)
def test_bad_arguments(run, arguments, words):
    outcome = run("solve", PAIR, *arguments)
    assert (outcome.status, outcome.out) == (2, "")
    assert words in outcome.err


def test_a_set_value_meets_the_same_checks(spec_file):
    project = derive.load(
        spec_file("{parameters: {p: 0.5}, models: {m: {kind: system, components: {a: {works: p}}, up: a}}}")
    )
    with pytest.raises(derive.InputError, match="'works' is a probability"):
        project.solve("m.availability", {"p": 1.5})


@pytest.mark.parametrize(
    ("content", "words"),
    [
        (b"", "the spec is empty"),
        ("title: ok\nabstract: Надійність\n".encode("cp1251"), "spec.yaml:2: byte 0xCD is not valid UTF-8"),
        ("parameters: {µ: 1}\n".encode("cp1252"), "legacy code page"),
        (b"title: a\x07b\n", "not plain text"),
        (b"%PDF-1.7\n\xe2\xe3\xcf\xd3", "not valid UTF-8"),
    ],
)
def test_files_that_are_not_a_spec(run, tmp_path, content, words):
    (tmp_path / "spec.yaml").write_bytes(content)
    outcome = run("check", tmp_path / "spec.yaml")
    assert outcome.status == 2
    assert words in outcome.err


def test_missing_file_and_folder(run, tmp_path):
    assert "no such file" in run("solve", tmp_path / "none.yaml").err
    assert "not a regular file" in run("solve", tmp_path).err


@pytest.mark.parametrize(
    ("limit", "way_forward"),
    [("file-bytes=10", ""), ("states=2", "count"), ("symbolic-states=2", "--numeric"), ("terms=1", "--limit terms")],
)
def test_a_limit_is_named_with_a_way_forward(run, limit, way_forward):
    outcome = run("solve", PAIR, "pair.availability", "--limit", limit)
    assert outcome.status == 3
    assert f"--limit {limit.partition('=')[0]}=N" in outcome.err
    assert way_forward in outcome.err


def test_a_limit_can_be_raised(run, spec_file):
    path = spec_file("parameters: {a: 10^30000}")
    assert run("solve", path, "a/10^29999").status == 3
    assert run("solve", path, "a/10^29999", "--limit", "digits=40000", "--json").json["results"][0]["value"] == "10"


@pytest.mark.parametrize(
    "section",
    [
        "claims: {c: {of: pair.mttf, equals: 1, sorce: x}}",
        "claims: {c: {options: {a: mu}, vary: {mu: [0, 1]}, ranking: [{order: [a], sorce: x}]}}",
        "comparisons: {c: {options: {a: mu, b: rho}, vary: mu, sorce: x}}",
        "requirements: {r: {require: option.mttf > 1, options: {pair: {sorce: x}}}}",
        "report: {sorce: x}",
        "report: [notation, {sorce: x}]",
        "report: {content: [{heading: A, sorce: x}]}",
    ],
)
def test_an_unknown_key_in_any_section_stops_every_command(run, spec_file, section):
    text = PAIR.read_text(encoding="utf-8") + section
    outcome = run("solve", spec_file(text), "pair.mttf")
    assert outcome.status == 2
    assert outcome.err.count("unknown key 'sorce'") == 1
    both = run("check", spec_file(text.replace("up: server", "up: servr"))).err
    assert "unknown component 'servr'" in both
    assert both.count("unknown key 'sorce'") == 1


def test_mistakes_in_models_and_claims_come_together(run, spec_file):
    text = PAIR.read_text(encoding="utf-8").replace("repair: mu", "repair: muu")
    found = run("check", spec_file(text + "claims: {c: {of: pair.mtf, equals: 1}}")).err
    assert "unknown name 'muu'" in found
    assert "unknown measure 'mtf'" in found


@pytest.mark.parametrize(
    "text",
    [
        "exp(exp(exp(100)))",
        "max(2^exp(100), 1)",
        "floor(exp(10^7))",
        "1/exp(-10^7)",
        "2^2^2^2^2^2.5",
        "sum(1/j^1000, j, 1, 100)",
        "10^19000*10^19000",
    ],
)
def test_a_huge_constant_is_refused_wherever_it_stands(run, spec_file, text):
    rate = PAIR.read_text(encoding="utf-8").replace("repair: mu", f"repair: '{text}'")
    for arguments in ([PAIR, text], [PAIR, "--set", f"mu={text}"], [spec_file(rate)]):
        outcome = run("solve", *arguments)
        assert outcome.status == 3
        assert "--limit digits=N" in outcome.err


def test_aliases_of_a_long_text_are_bounded(run, spec_file):
    outcome = run("check", spec_file(f"title: &x {'a' * 100_000}\nauthors: [{'*x, ' * 1000}]"))
    assert outcome.status == 3
    assert "--limit yaml-nodes=N" in outcome.err


@pytest.mark.parametrize("command", ["tau", "rho", "nu", "beta", "alpha", "eta", "Phi", "Lambda", "varphi", "lambda"])
def test_latex_in_double_quotes_is_not_misread(command):
    with pytest.raises(derive.InputError, match="single quotes"):
        derive.loads(f'parameters: {{x: {{latex: "\\{command}"}}}}')


def test_a_tower_of_values_reaches_a_limit(run, spec_file):
    assert run("solve", spec_file("parameters: {b: 10}"), "b^b^b^b^b").status == 3
