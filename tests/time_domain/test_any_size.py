"""Formulas for any size, at sizes beyond those that they were checked at."""

import pytest
from time_oracle import close, group, number, project_of

from derive.errors import InputError, UnsupportedError

SIZES = {"n": 11, "k": 4, "r": 3}


def holds(project, expression, values=None):
    """The formula's own text, read back, gives the value of the instance."""
    general = project.solve(expression, values, general=[str(size) for size in project._spec.sizes])
    expected = number(project.solve(expression, values))
    return close(project.solve(general.text, values), expected) and close(general, expected) and bool(general.steps)


@pytest.mark.parametrize("standby", ["hot", "cold", "sigma"])
@pytest.mark.parametrize("crews", [{}, {"crews": 1}, {"crews": "r"}])
@pytest.mark.parametrize("need", [1, "k"])
def test_groups(standby, crews, need):
    model = group(count="n", need=need, standby=standby, failure="lambda", repair="mu", **crews)
    project = project_of(model, **SIZES, sigma="0.003")
    for measure in ("mttf", "unavailability", "mut"):
        assert holds(project, f"m.{measure}"), measure
    assert holds(project, "leading(m.mttf, 1/mu)")


@pytest.mark.parametrize(
    ("keys", "measures"),
    [
        ({"failure": "lambda", "repair": "mu", "crews": 2, "fail_while_down": False}, ("availability", "ttf_variance")),
        ({"failure": "lambda", "repair": "mu"}, ("point_availability", "mtbf", "failure_frequency")),
        ({"failure": "lambda"}, ("mttf", "ttf_variance", "unreliability", "availability")),
        ({"failure": "lambda", "standby": "cold"}, ("mttf", "reliability")),
        ({"works": "0.4"}, ("availability", "unreliability")),
    ],
)
def test_other_groups(keys, measures):
    project = project_of(group(count="n", need="k", **keys), **SIZES)
    for measure in measures:
        assert holds(project, f"m.{measure}", {"t": 30}), measure


def test_independent_groups_in_a_structure():
    parts = {"u": {"count": "n", "need": 2, "failure": "lambda", "repair": "mu"}, "v": {"count": "k", "works": "0.3"}}
    assert holds(project_of({"kind": "system", "components": parts, "up": "u and v"}, **SIZES), "m.unavailability")


def rules(moves, down, **keys):
    items = [{"when": when, "rate": rate, "set": {"x": f"x + {step}"}} for when, rate, step in moves]
    return project_of({"kind": "chain", "variables": {"x": [0, "n"]}, "rules": items, "down": down, **keys}, **SIZES)


CHAINS = {
    "queue": rules([("x < n", "lambda", 1), ("x > 0", "mu", -1)], "x == n"),
    "counts working units": rules([("x > 0", "x*lambda", -1), ("x < n", "mu", 1)], "x < k", initial={"x": "n"}),
    "two regimes": rules(
        [("x < n", "(n - x)*lambda", 1), ("x > 0 and x <= 7", "x*mu", -1), ("x > 7", "9*mu", -1)], "x >= n - 1"
    ),
    "crews in a rate": rules([("x < n", "(n - x)*lambda", 1), ("x > 0", "min(x, r - 1/2)*mu", -1)], "x >= n"),
    "two causes": rules([("x < n", "lambda", 1), ("x < n", "x^2*lambda", 1), ("x > 0", "mu", -1)], "x >= n"),
    "starts higher": rules([("x < n", "lambda", 1), ("x > 0", "x*mu", -1)], "x >= n", initial={"x": 1}),
}


@pytest.mark.parametrize("name", CHAINS)
def test_rule_chains(name):
    for measure in ("mttf", "availability", "mdt", "probability(x == 1)", "probability(x >= 8)"):
        assert holds(CHAINS[name], f"m.{measure}"), measure


def test_a_reset_after_failure_does_not_matter_for_the_mean_time():
    project = rules([("x < n", "lambda", 1), ("x > 0 and x < n", "mu", -1), ("x == n", "mu", "-x")], "x == n")
    assert holds(project, "m.mttf")
    with pytest.raises(UnsupportedError, match="more than one"):
        project.solve("m.availability", general=["n"])


def test_rules_that_stop_applying_at_large_sizes_are_refused():
    """Up to n = 8 this is a plain queue, so no small instance would show the gap."""
    project = rules([("x < n and x < 8", "lambda", 1), ("x > 0 and x < 9", "mu", -1)], "x == 0", initial={"x": "n"})
    for measure in ("availability", "mttf"):
        with pytest.raises(UnsupportedError, match="splits the chain"):
            project.solve(f"m.{measure}", general=["n"])


def test_a_size_without_a_value_gives_the_general_formula():
    project = project_of(group(count="k", standby="cold", failure="lambda"), k=None)
    result = project.solve("m.mttf")
    assert (result.text, result.value) == ("k/lambda", None)
    assert "k = 1, 2, 3, 4, 5" in "\n".join(map(str, result.steps))


def test_refusals():
    covered = project_of(group(count="n", failure="lambda", repair="mu", coverage="0.9"), **SIZES)
    with pytest.raises(UnsupportedError, match="birth-death"):
        covered.solve("m.mttf", general=["n"])
    project = project_of(group(count="n", need="k", failure="lambda", repair="mu"), **SIZES)
    with pytest.raises(UnsupportedError, match="not a sum"):
        project.solve("m.reliability", general=["n"])
    with pytest.raises(InputError, match="more than its 'count'"):
        project.solve("m.mttf", {"n": 2}, general=["n", "k"])
