"""`derive verify`: its output, its exit status, wrong claims, and the audits of the five papers."""

from pathlib import Path

import pytest

REPORTS = Path(__file__).parents[2] / "reports"
RIGHT = "{of: single.mttf, equals: 1/lambda"
WRONG = "{of: single.mttf, equals: 2/lambda"


@pytest.mark.parametrize(
    ("claim", "status", "row"),
    [
        (RIGHT + "}", 0, "holds"),
        (WRONG + "}", 1, "fails"),
        (WRONG + ", expect: fails}", 0, "fails, as expected"),
        (RIGHT + ", expect: fails}", 1, "holds, but was expected to fail"),
        ('{holds: "(a^5 - a - 1)^2 > 0"}', 1, "undecided"),
        ('{holds: "(a^5 - a - 1)^2 > 0", expect: fails}', 1, "undecided, but was expected to fail"),
    ],
)
def test_exit_status(models_file, run, claim, status, row):
    outcome = run("verify", models_file(f"claims:\n  first: {RIGHT}}}\n  second: {claim}\n"))
    assert outcome.status == status
    assert any(line.startswith(f"second  {row}  ") for line in outcome.out.splitlines())


def test_claims_can_be_chosen_and_values_set(models_file, run):
    path = models_file(f"claims:\n  first: {WRONG}}}\n  second: {{of: single.mttf, printed: 50}}\n")
    assert run("verify", path, "second").status == 1
    assert run("verify", path, "second", "--set", "lambda=0.02").status == 0
    assert "Did you mean 'second'?" in run("verify", path, "secnd").err


def test_a_claim_on_the_command_line(models_file, run):
    latex = r"\frac{1}{\lambda}\sum_{j=0}^{k-1} \frac{g^j}{j+1}"
    options = ("--of", "group.mttf", "--latex", latex, "--where", r"g=1+\mu/\lambda", "--for", "k=1..3")
    outcome = run("verify", models_file(), *options)
    assert outcome.status == 0
    assert "k = 1, 2, 3" in outcome.out
    outcome = run("verify", models_file(), "--of", "pair.availability", "--latex", r"\mu(\mu+2\lambda", "--json")
    assert (outcome.status, outcome.out) == (2, "")
    assert "position 4" in outcome.err


RANKED = "options: {o: p, v: q}, vary: {p: [0, 1]}, ranking: "
MISTAKES = [
    ("{of: pair.mttf}", "has no statement"),
    ("{of: pair.mttf, equals: 1, printed: 1}", "Make a claim of each"),
    ("{equals: 1}", "needs 'of'"),
    ("{of: pair.mttf, equal: 1}", "Did you mean 'equals'?"),
    ("{of: pair.mtff, equals: 1}", "Did you mean 'mttf'?"),
    ("{of: pair.mttf, equals: 1/lamda}", "Did you mean 'lambda'?"),
    ("{of: pair.mttf, approx: 1}", "needs 'small'"),
    ("{of: pair.mttf, equals: 1, small: mu}", "does not go with 'equals'"),
    ("{of: pair.mttf, approx: 1, small: lambda/mu}", "Define it"),
    ("{of: pair.mttf, approx: 1, small: mu, at: {mu: 1}}", "both 'at' and 'small'"),
    ("{of: pair.mttf, printed: 1/2}", "not a decimal number"),
    ("{of: pair.mttf, printed: '1,250'}", "decimals or thousands"),
    ("{of: pair.reliability, printed: 0.5}", "'t' has no value"),
    ("{of: pair.mttf, printed: 1, at: {nu: 1}}", "unknown parameter 'nu'"),
    ("{of: pair.mttf, printed: 1, at: {mu: -1}}", "negative"),
    ("{of: group.mttf, equals: 1, for: {k: 6..1}}", "not a range"),
    ("{of: group.mttf, equals: 1, for: {k: 1.5}}", "whole number"),
    ("{of: group.mttf, equals: 1, for: {kk: 1..2}}", "neither a parameter nor used"),
    ("{of: pair.mttf, equals: mu, where: {mu: 1}}", "already has a meaning"),
    ("{of: pair.mttf, equals: u, where: {u: v, v: u}}", "definitions"),
    ("{of: pair.mttf, equals: 1, expect: maybe}", "cannot be 'maybe'"),
    ("{of: pair.mttf, latex: {a: b}}", "single quotes"),
    ("{of: pair.mttf, equals: a > b}", "a number is needed"),
    ("{of: tree.down, equals: A or D}", "unknown name 'D'"),
    ("{of: tree.down, printed: 1}", "is a condition"),
    ("{of: stages.down, equals: a}", "no components"),
    ("{holds: a}", "takes comparisons"),
    ("{holds: p > 0, vary: {p: [0, 2]}}", "at most 1"),
    ("{of: pair.mttf, generator: [[0]]}", "must name a model"),
    ("{of: pair, generator: [[0, 1]]}", "square"),
    ("{of: single, generator: [[0, 0], [0, 0]], states: [up, dn]}", "no state 'up'"),
    ("{of: single, kolmogorov: P_0' = P_0 P_1}", "not linear"),
    ("{of: single, kolmogorov: P_0 = P_1}", "not the derivative"),
    ("{" + RANKED + "[{order: [o, w]}]}", "unknown option 'w'"),
    ("{" + RANKED + "[{order: [o, v]}, {order: [v, o]}]}", "'to' is missing"),
    ("{" + RANKED + "[{order: [o, v], to: 2}, {order: [v, o]}]}", "must rise"),
]


@pytest.mark.parametrize(("claim", "cause"), MISTAKES)
def test_a_wrong_claim_is_refused_at_its_line(models_file, run, claim, cause):
    path = models_file(f"claims:\n  bad: {claim}\n")
    outcome = run("verify", path)
    assert (outcome.status, outcome.out) == (2, "")
    assert f"spec.yaml:{len(path.read_text().splitlines())}: " in outcome.err
    assert cause in outcome.err


def test_all_wrong_claims_are_reported_at_once(models_file, run):
    outcome = run("verify", models_file("claims:\n" + "".join(f"  c{i}: {MISTAKES[i][0]}\n" for i in range(6))))
    assert all(cause in outcome.err for _, cause in MISTAKES[:6])


def test_a_huge_family_is_refused(models_file, run):
    assert run("verify", models_file(), "--of", "group.mttf", "--equals", "1", "--for", "k=1..1e9").status == 3


# For each paper, the claims that fail, and what the output must say of each. All the others hold.
ERRATA = {
    "duplex": {
        "eq17": "an index is wrong: beta_2*t should be beta_1*t",
        "table_hot3_one_crew": "The dimensions are wrong",
        "table_hot3": "(11*lambda^2 + 7*lambda*mu + 2*mu^2)/(6*lambda^3)",
    },
    "clock-fragments": {"level0": "1/729", "level1": "4/243", "level2": "20/243", "level3": "160/729"},
    "clock-paths": {"eq1_overlapping": "0.356218, and the model gives 0.326459"},
    "control-unit": {
        "dv1": "Pp^2 should be Pp",
        "dv2": "Pa*Pc*Pp*Ps*(2 - Pa*Pp)",
        "table_a": "tr1 > dv1 > tr2 > dv2 up to 0.817254853054",
        "table_b": "up to 0.9244",
        "table_c": "up to 0.7351",
    },
    "multichannel-link": {
        "eq6": "the lower limit 1 should be 0; and the upper limit n should be n - 1",
        "eq10_hot": "Q should be 1 - Q",
        "eq10_cold": "Q should be 1 - Q",
        "eq12_Q": "It is right for 1 - ",
        "eq12": "the upper limit M - 1 should be j - 1",
    },
}


@pytest.mark.parametrize("paper", ERRATA)
def test_the_audit_of_a_paper(run, paper):
    outcome = run("verify", REPORTS / f"{paper}.yaml", "--json")
    entries = {entry["id"]: entry for entry in outcome.json["claims"]}
    assert {name for name, entry in entries.items() if entry["verdict"] != "holds"} == ERRATA[paper].keys()
    for name, said in ERRATA[paper].items():
        assert entries[name]["verdict"] == "fails"
        assert said in str(entries[name])
    assert outcome.status == 0
