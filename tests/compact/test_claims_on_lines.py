"""Claims about heavy models are settled on the lines of the compact form, and never by the cancelled fraction."""

import re
from fractions import Fraction
from random import Random

import pytest
import slow_chains
import sympy

import derive
from derive.algebra.symbolic.equivalence import Parts, are_equal
from derive.analysis.chains.chain_model import ChainModel
from derive.errors import InputError
from derive.expressions.atoms import Measure
from derive.verify import check_mapping
from derive.verify.continuity import stays_regular

VALUES = {"a": "0.001", "b": "0.002", "mu": "0.5", "c": "0.99", "delta": "6"}
MODEL = {
    "kind": "system",
    "components": {
        "cpu": {"count": 3, "need": 2, "failure": "a", "repair": "mu", "coverage": "c", "recovery": "delta"},
        "psu": {"count": 2, "failure": "b", "repair": "mu"},
        "net": {"count": 2, "failure": "both", "repair": "mu"},
    },
    "crews": 1,
    "repair_order": "priority",
    "up": "cpu and psu and net",
}


@pytest.fixture(scope="module")
def project():
    return derive.build({"parameters": VALUES, "define": {"both": "a + b"}, "models": {"m": MODEL}})


@pytest.fixture
def judge(project, monkeypatch):
    def verdict(**claim):
        with monkeypatch.context() as patch:
            patch.setattr(ChainModel, "closed_form", _only_for_numbers(ChainModel.closed_form))
            return check_mapping(project._solvers, claim)

    return verdict


def _only_for_numbers(closed_form):
    def guarded(model, measure):
        is_small = len(model.chain.up if measure.kind.ends_at_failure else model.chain.states) <= 12
        assert is_small or all(rate.is_number for rate in model.chain.expressions), "it was multiplied out"
        return closed_form(model, measure)

    return guarded


def pasted(project, measure):
    compact = project.solve(measure).compact
    return {"of": measure, "equals": compact.text, "where": dict(compact.where)}


@pytest.mark.parametrize("measure", ["m.unavailability", "m.mttf"])
def test_pasted_lines_hold(project, judge, measure):
    assert judge(**pasted(project, measure)).verdict == "holds"


def test_lines_may_be_renamed_inlined_and_rearranged(project, judge):
    claim, random = pasted(project, "m.unavailability"), Random(1)
    known = {name: sympy.Symbol(name) for name in VALUES}
    where = {}
    for number, (name, text) in enumerate(claim["where"].items()):
        body = sympy.sympify(text, known)
        if number % 5 == 0 and sympy.count_ops(body) < 8:
            known[name] = body
        else:
            known[name] = sympy.Symbol(f"line{number}")
            where[f"line{number}"] = str(random.choice([sympy.expand_mul, sympy.together])(body, deep=False))
    result = str(sympy.sympify(claim["equals"], known))
    assert judge(of=claim["of"], equals=result, where=dict(reversed(where.items()))).verdict == "holds"


def test_a_slip_fails_and_its_line_is_named(project, judge):
    claim = pasted(project, "m.unavailability")
    name = list(claim["where"])[40]
    claim["where"][name] = f"({claim['where'][name]})*(1 + a/10^30)"
    verdict = judge(**claim)
    assert verdict.verdict == "fails"
    assert verdict.counterexample
    assert re.search(rf"first line .* {name}\.", str(verdict.hints[0]))
    assert "more lines" in str(verdict)


def test_numbers_and_short_formulas(judge):
    values = {name: Fraction(text) for name, text in VALUES.items()} | {"both": Fraction("0.003")}
    true = float(slow_chains.system_chain(MODEL, values).measure("mttf"))
    assert judge(of="m.mttf", printed=f"{true:.5f}").verdict == "holds"
    assert judge(of="m.mttf", printed=f"{true + 1e-4:.5f}").verdict == "fails"
    assert judge(holds=f"m.mttf > {true - 1}", at={}).verdict == "holds"
    assert judge(holds=f"m.mttf > {true + 1}", at={}).verdict == "fails"
    assert judge(of="m.unavailability", equals="a/mu").verdict == "fails"


@pytest.mark.parametrize(("factor", "expected"), [(6, "holds"), (5, "fails")])
def test_an_approximation_takes_the_leading_term_from_the_model(factor, expected):
    pair = {"count": 2, "failure": "a", "repair": "mu"}
    model = MODEL | {"components": dict.fromkeys(("cpu", "psu", "net"), pair)}
    solvers = derive.build({"parameters": VALUES, "define": {"rho": "a/mu"}, "models": {"m": model}})._solvers
    claim = {"of": "m.unavailability", "approx": f"{factor}*rho^2", "small": "rho"}  # each pair gives 2ρ²
    assert check_mapping(solvers, claim).verdict == expected


def test_a_definition_of_the_spec_cannot_be_changed(judge):
    with pytest.raises(InputError, match="already has a meaning"):
        judge(of="m.mttf", equals="both", where={"both": "a - b"})


def test_equal_residues_prove_nothing():
    x, parts = sympy.Symbol("x"), Parts()
    one, other = (parts.add(formula, ())[0] for formula in (x + 1, x + 2**61))
    assert one.residue == other.residue
    assert not are_equal(one, other)


@pytest.mark.parametrize(("way_out", "expected"), [("mu", True), ("(1 - c)*mu", False)])
@pytest.mark.parametrize("name", ["mttf", "availability"])
def test_a_state_that_is_hardly_ever_left_breaks_continuity(way_out, expected, name):
    moves = [("ok", "idle", "(1 - c)*a"), ("idle", "ok", way_out), ("ok", "down", "b"), ("down", "ok", "mu")]
    model = {"kind": "chain", "transitions": [{"from": x, "to": y, "rate": r} for x, y, r in moves], "down": ["down"]}
    solver = derive.build({"parameters": VALUES, "models": {"m": model}})._solvers.at({})
    assert stays_regular(solver.route(Measure("m", name)), {sympy.Symbol("c"): sympy.S.One}) is expected
