import json
import os
import pty
import select
import signal
import subprocess
import sys
from pathlib import Path

import jsonschema
import pytest
import sympy
import yaml

import derive

REPORTS = Path(__file__).parents[1] / "reports"
PAIR = REPORTS / "pair.yaml"
EXAMPLES = sorted(path.stem for path in REPORTS.glob("*.yaml"))


def test_help_imports_no_heavy_library():
    done = subprocess.run(
        [sys.executable, "-X", "importtime", "-m", "derive", "--help"], capture_output=True, text=True
    )
    imported = {line.split("|")[-1].strip() for line in done.stderr.splitlines()}
    assert "verify" in done.stdout
    assert "click" in imported
    assert not imported & {"sympy", "flint", "numpy", "matplotlib", "yaml", "jinja2", "typst"}


def test_solve_json(run):
    (result,) = run("solve", PAIR, "pair.availability", "--set", "λ=0.05", "--json").json["results"]
    assert result["formula"] == "mu*(lambda + mu)/(lambda^2 + lambda*mu + mu^2)"
    assert result["also"] == "(1 + rho)/(1 + rho + rho^2)"
    assert result["latex"] == r"\frac{\mu (\lambda + \mu)}{\lambda^{2} + \lambda \mu + \mu^{2}}"
    assert result["value"] == "0.85714285714285714"  # 6/7
    (numeric,) = run("solve", PAIR, "pair.mttf", "--numeric", "--json").json["results"]
    assert (numeric["formula"], float(numeric["value"]), numeric["route"]) == (None, 1200, "numerical")


def test_solve_in_a_terminal(run):
    out = run("solve", PAIR).out
    assert "pair.mttf\n  = (2*lambda + mu)/lambda^2\n  = 1200 h\n" in out
    assert "lambda*pi_0 = mu*pi_1" in run("solve", PAIR, "pair.availability", "--steps").out


def test_python_api():
    project = derive.load(PAIR)
    result = project.solve("pair.mttf", values={"mu": 1})
    failure, repair = sympy.symbols("lambda mu")
    assert result.formula == (2 * failure + repair) / failure**2
    assert (float(result.value), result.exact, result.unit) == (10200, 10200, "h")
    assert [step.kind for step in result.steps][:4] == ["assumptions", "states", "generator", "equations"]
    assert result._repr_latex_().startswith(r"$\displaystyle \mathrm{MTTF}_{\mathrm{pair}} = \frac{2 \lambda + \mu}")
    assert project.generator("pair")[1] == sympy.Matrix(
        [[-failure, failure, 0], [repair, -failure - repair, failure], [0, repair, -repair]]
    )
    assert project.verify({"of": "pair.mttf", "equals": "mu/lambda^2"})[0].verdict == "fails"
    assert derive.load(REPORTS / "network.yaml").cuts("bridge").sets[:2] == (("e1", "e2"), ("e4", "e5"))
    assert derive.load(REPORTS / "power-supply.yaml").compare("choice")["best"] == ["reserve"]


@pytest.mark.parametrize("name", EXAMPLES)
def test_init_copies_a_valid_example(run, tmp_path, monkeypatch, name):
    monkeypatch.chdir(tmp_path)
    assert name in run("init", "--list").out
    assert run("init", name).status == 0
    checked = run("check", f"{name}.yaml")
    assert (checked.status, checked.err) == (0, "")
    data = json.loads(json.dumps(yaml.safe_load(Path(f"{name}.yaml").read_text(encoding="utf-8"))))
    jsonschema.validate(data, run("schema").json)


def test_init_overwrites_nothing(run, tmp_path):
    (tmp_path / "mine.yaml").write_text("mine")
    assert run("init", "-o", tmp_path / "mine.yaml").status == 2
    assert (tmp_path / "mine.yaml").read_text() == "mine"
    assert "Did you mean 'duplex'" in run("init", "duplx").err


def test_the_schema_rejects_a_misspelt_key(run):
    data = yaml.safe_load(PAIR.read_text(encoding="utf-8").replace("standby", "stand_by"))
    with pytest.raises(jsonschema.ValidationError):
        jsonschema.validate(data, run("schema").json)


def test_long_work_shows_progress_and_stops_at_ctrl_c(spec_file, tmp_path):
    spec = spec_file("""\
        parameters: {a: 1}
        models:
          m:
            kind: chain
            variables: {n: [0, 1000000000]}
            rules: [{rate: a, set: {n: n + 1}}]
        """)
    (tmp_path / "out.pdf").write_text("earlier")
    terminal, child_end = pty.openpty()
    command = [sys.executable, "-m", "derive", "report", spec, "-o", tmp_path / "out.pdf", "--limit", "states=1e9"]
    with subprocess.Popen(command, stderr=child_end) as process:
        try:
            assert select.select([terminal], [], [], 120)[0]
            assert b"generating states" in os.read(terminal, 200)
            process.send_signal(signal.SIGINT)
            assert process.wait(60) == -signal.SIGINT
        finally:
            process.kill()
    assert sorted(path.name for path in tmp_path.iterdir()) == ["out.pdf", "spec.yaml"]
    assert (tmp_path / "out.pdf").read_text() == "earlier"


def test_a_usual_measure_that_is_not_defined_does_not_cost_the_others(run):
    outcome = run("solve", PAIR, "--set", "mu=0")
    assert outcome.status == 0
    assert "= 200 h" in outcome.out
    assert "warning: pair.mut is left out" in outcome.err
    assert run("solve", PAIR, "pair.mttf", "pair.mut", "--set", "mu=0").status == 2


def test_steps_put_the_numbers_in_without_working_them_out_in_floating_point(run, tmp_path):
    spec = tmp_path / "mean.yaml"
    model = "{kind: system, components: {x: {hidden: a, test: T}}, up: x}"
    spec.write_text(f"parameters: {{a: 2e-6, T: 4380}}\nmodels: {{m: {model}}}")
    out = run("solve", str(spec), "m.unavailability", "--steps").out
    assert "= 1 - (1 - exp(-4380*(2e-6)))/(4380*(2e-6)) = 0.0043672383602233953" in out
