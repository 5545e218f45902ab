"""What three papers state about time, general sizes and an allowed break."""

import mpmath
import pytest
import sympy
from time_oracle import close, group, in_mpmath, listed, mp, number, project_of

lam, mu, t, T = sympy.symbols("lambda mu t T")
UNIT = {"failure": "lambda", "repair": "mu"}


def exponents(result):
    found = {sympy.expand(x.args[0] / t) for x in result.formula.atoms(sympy.exp)}
    return {sympy.expand(x.replace(lambda p: p.is_Pow, lambda p: sympy.expand(p.base) ** p.exp)) for x in found}


@pytest.mark.parametrize(
    ("keys", "measure", "expected"),
    [
        ({}, "point_availability", [-(lam + mu), -2 * (lam + mu)]),
        (
            {"standby": "cold", "crews": 1},
            "point_availability",
            [-lam - mu + s * sympy.sqrt(lam * mu) for s in (1, -1)],
        ),
        ({}, "reliability", [-(3 * lam + mu + s * sympy.sqrt(lam**2 + 6 * lam * mu + mu**2)) / 2 for s in (1, -1)]),
        (
            {"standby": "cold"},
            "reliability",
            [-(2 * lam + mu + s * sympy.sqrt(4 * lam * mu + mu**2)) / 2 for s in (1, -1)],
        ),
    ],
)
def test_duplex_exponents(keys, measure, expected):
    assert exponents(project_of(group(count=2, **UNIT, **keys)).solve(f"m.{measure}")) == set(
        map(sympy.expand, expected)
    )


def test_duplex_reliability_has_the_published_shape():
    result = project_of(group(count=2, **UNIT)).solve("m.reliability")
    assert result.text == "(beta_2*exp(beta_1*t) - beta_1*exp(beta_2*t))/(beta_2 - beta_1)"


@pytest.mark.parametrize("k", [1, 2, 3, 9])
def test_duplex_mean_times_for_any_k(k):
    hot, cold = (project_of(group(count="k", standby=kind, **UNIT), k=k) for kind in ("hot", "cold"))
    for project, expression, published in (
        (hot, "m.mttf", "sum((1 + mu/lambda)^j/(j + 1), j, 0, k - 1)/lambda"),
        (hot, "leading(m.mttf, lambda)", "mu^(k - 1)/(k*lambda^k)"),
        (cold, "leading(m.mttf, rho)", "factorial(k - 1)*mu^(k - 1)/lambda^k"),
    ):
        general = project.solve(expression, general=["k"])
        assert sympy.Symbol("k") in general.formula.free_symbols
        for text in (general.text, expression):
            assert project.solve(f"{text} - {published}").formula.expand() == 0


def test_repair_multiplies_the_mean_time_of_a_hot_pair():
    project = project_of(group(count=2, **UNIT))
    assert project.solve("m.mttf/leading(m.mttf, mu) - 1 - 1/(3*rho)").formula.expand() == 0


def test_clock_fragment_in_time():
    ends = {"a4": ("n1", "n2"), "a5": ("n1", "n3"), "a7": ("n2", "n3")}
    feeds = {"a8": ("A", "n2"), "a9": ("B", "n3"), "a6": ("C", "n1")}
    links = {name: {"between": list(pair), **UNIT} for name, pair in ends.items()}
    links |= {name: {"from": source, "to": node, **UNIT} for name, (source, node) in feeds.items()}
    project = project_of({"kind": "network", "links": links, "sources": ["A", "B", "C"], "sinks": ["n1", "n2", "n3"]})
    values = {"lambda": 2, "mu": 1, "t": "0.4"}
    p = (1 + 2 * mpmath.exp(-3 * mp("0.4"))) / 3
    assert close(project.solve("m.point_availability", values), 16 * p**3 - 33 * p**4 + 24 * p**5 - 6 * p**6)
    assert close(project.solve("m.point_availability", values | {"t": 99}), mp("67/243"))
    assert close(project.solve("integral(m.reliability, t, 0, inf)", values, numeric=True), mp("11981/22992"))


def test_clock_fragment_levels_by_number_of_failures():
    rules = [
        {"when": "x < 6", "rate": "(6 - x)*lambda", "set": {"x": "x + 1"}},
        {"when": "x > 0", "rate": "x*mu", "set": {"x": "x - 1"}},
    ]
    project = project_of({"kind": "chain", "variables": {"x": [0, 6]}, "rules": rules, "down": "x == 6"})
    levels = [project.solve(f"m.probability(x == {j}, 20)", {"lambda": 2, "mu": 1}) for j in range(7)]
    assert [round(float(x.value), 4) for x in levels] == [0.0014, 0.0165, 0.0823, 0.2195, 0.3292, 0.2634, 0.0878]


def test_a_break_outlasts_the_allowed_time():
    race = listed([("break", "mended", "mu"), ("break", "lost", {"after": "T"})], ["lost"], "semi-markov")
    assert project_of(race, T=3).solve("m.failure_probability").formula == sympy.exp(-T * mu)


def test_link_with_one_spare_channel():
    jumps = [
        (1, 2, "(3 - 2*Q)/3"),
        (1, 3, "2*Q/3"),
        (2, 1, "mu/(2*lambda + mu)"),
        (2, 3, "2*lambda/(2*lambda + mu)"),
    ]
    sojourn = {1: "1/(3*lambda)", 2: "1/(2*lambda + mu)"}
    model = listed([(i, j, {"probability": p}) for i, j, p in jumps], [3], "semi-markov", sojourn=sojourn)
    project = project_of(model, Q="0.2")
    published = "(5*lambda - 2*Q*lambda + mu)/(2*lambda*(3*lambda + Q*mu))"
    assert project.solve(f"m.mttf - {published}").formula == 0


def test_the_time_of_a_packet_is_erlang():
    rules = [{"when": "x < n", "rate": "lambda", "set": {"x": "x + 1"}}]
    project = project_of({"kind": "chain", "variables": {"x": [0, "n"]}, "rules": rules, "down": "x == n"}, n=5)
    result = project.solve("m.unreliability", {"t": 300})
    assert close(result, mpmath.gammainc(5, 0, 3, regularized=True))
    assert close(in_mpmath(result.formula, {"lambda": mp("0.01"), "t": 300}), number(result))
    assert close(
        project.solve("1 - exp(-lambda*t)*sum((lambda*t)^i/factorial(i), i, 0, n - 1)", {"t": 300}), number(result)
    )
