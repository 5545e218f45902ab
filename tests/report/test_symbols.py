"""One symbol has one meaning in a document, every symbol has a meaning, and an audit shows where a formula is wrong."""

from collections import defaultdict
from pathlib import Path

import pytest
import sympy

import derive
from derive.expressions.atoms import Measure, Quantity
from derive.expressions.latex import Latex
from derive.report.composer import Composer
from derive.report.document import Heading

REPORTS = Path(__file__).parents[2] / "reports"
PAIR = """
parameters: {lambda: 0.01, nu: 2, c: 0.9, pi1: 1}
models:
  pair:
    kind: chain
    transitions:
      - {from: both_up, to: one_down, rate: 2*lambda*c}
      - {from: both_up, to: lost, rate: 2*lambda*(1 - c)}
      - {from: one_down, to: both_up, rate: nu}
      - {from: one_down, to: lost, rate: lambda}
      - {from: lost, to: both_up, rate: pi1}
    down: [lost]
claims:
  life: {of: pair.mttf, equation: 3, equals: (lambda + nu + 3*lambda*c)/(2*lambda*(lambda + nu*(1 - c)))}
"""


def source_of(spec: Path, folder: Path) -> str:
    return derive.load(spec).report(folder / "out.tex", fragment=True).path.read_text()


def clashes(spec: Path, folder: Path, monkeypatch) -> dict[str, set]:
    """The looks that stand for two things, among the author's names and all that the document's equations hold."""
    meanings, equations = defaultdict(set), Composer.equations

    def noting(out, lines, *arguments, **options):
        spell = Latex(out.document.notation)
        for name in (*out.spec.parameters, *out.spec.defines):
            body = out.spec.defines.get(name)
            meanings[spell(sympy.Symbol(name))].add(body if isinstance(body, Measure) else name)
        for line in lines:
            for side in (x for x in (line.left, line.right) if isinstance(x, sympy.Expr)):
                for atom in side.atoms(Measure, Quantity):
                    meanings[spell(atom)].add(atom if isinstance(atom, Measure) else ("generated", atom.name))
            if type(line.left) is sympy.Symbol and line.left.name not in out.spec.scope.names:
                meanings[spell(line.left)].add(line.left.name)
        equations(out, lines, *arguments, **options)

    monkeypatch.setattr(Composer, "equations", noting)
    source_of(spec, folder)
    assert meanings
    return {look: found for look, found in meanings.items() if len(found) > 1}


@pytest.mark.parametrize("name", ["control-unit", "duplex", "network", "pair"])
def test_one_meaning_in_shipped_reports(name, tmp_path, monkeypatch):
    assert clashes(REPORTS / f"{name}.yaml", tmp_path, monkeypatch) == {}


@pytest.mark.parametrize("name", ["cluster", "hall", "inspection", "raid"])
def test_one_meaning_in_everyday_designs(name, shared, tmp_path, monkeypatch):
    assert clashes(shared / "designs" / f"{name}.yaml", tmp_path, monkeypatch) == {}


def test_meanings_and_marks(tmp_path, monkeypatch):
    spec = tmp_path / "pair.yaml"
    spec.write_text(PAIR)
    assert clashes(spec, tmp_path, monkeypatch) == {}
    source = (tmp_path / "out.tex").read_text()
    assert "rather than to" in source
    assert "equation (3) does not hold" in source
    # By first-step analysis the numerator is lambda + nu + 2*lambda*c.
    assert source.index(r"\boxed{3} c") < source.index(r"\boxed{2}")


def test_long_names_are_cut_short_and_explained(tmp_path):
    spec = tmp_path / "long.yaml"
    spec.write_text("""
parameters: {q_SwitchStuckOpen: 0.1, q_SensorStuckOpen: 0.2}
models:
  brake:
    kind: system
    components: {SwitchStuckOpen: {fails: q_SwitchStuckOpen}, SensorStuckOpen: {fails: q_SensorStuckOpen}}
    up: SwitchStuckOpen or SensorStuckOpen
""")
    source = source_of(spec, tmp_path)
    assert r"q_{\mathrm{SSO}}" in source
    assert r"q_{\mathrm{SSOpe}}" in source
    assert r"_{\mathrm{SwitchStuckOpen}}" not in source
    assert "Sensor stuck open" in source


def test_two_derivations_share_no_name(tmp_path, monkeypatch):
    spec = tmp_path / "two.yaml"
    spec.write_text("""
parameters: {lambda: 0.01, mu: 2}
models:
  hot: {kind: system, components: {unit: {count: 2, failure: lambda, repair: mu}}, crews: 1, up: unit}
  cold: {kind: system, components: {unit: {count: 2, standby: cold, failure: lambda, repair: mu}}, crews: 1, up: unit}
report:
  content:
    - derive: [hot.availability, hot.reliability]
    - heading: Cold
    - derive: [cold.availability, cold.reliability]
""")
    sections, equations = defaultdict(set), Composer.equations

    def noting(out, lines, *arguments, **options):
        section = sum(isinstance(block, Heading) for block in out.document.blocks)
        sections[section] |= {Latex(out.document.notation)(x.left) for x in lines if isinstance(x.left, Quantity)}
        equations(out, lines, *arguments, **options)

    monkeypatch.setattr(Composer, "equations", noting)
    source_of(spec, tmp_path)
    assert r"\beta_{1}" in sections[0]
    assert r"\beta_{3}" in sections[1]
    assert sections[0].isdisjoint(sections[1])
