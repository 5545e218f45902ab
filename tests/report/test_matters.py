"""Shares, elasticities and crossings against formulas worked out by hand and against enumeration."""

import csv
import io
import itertools
import math

import pytest

from derive.analysis.solver import Solvers
from derive.expressions.atoms import Measure, t
from derive.report import document as doc
from derive.report.composer import Composer
from derive.report.context import Context
from derive.report.language import Language
from derive.report.page import Page
from derive.report.parts import matters
from derive.spec.loader import load_file


@pytest.fixture
def section(spec_file):
    """The tables of the section as rows of text, its sentences, and the number of its figures."""

    def write(text, measure):
        spec = load_file(spec_file(text))
        document = doc.Document(Page(), Language("en", ".", {}, {}, {}), spec.notation, "files", "", ())
        context = Context(Composer(document, spec, 4), Solvers(spec), {})
        said = [context.out.words(x) for x in matters.headline(context, measure)]
        paragraph = context.out.paragraph
        context.out.paragraph = lambda x: (said.append(context.out.words(x)), paragraph(x))
        matters.add_what_matters(context, measure)
        files = [data.decode("utf-8-sig") for name, data in document.files.items() if name.endswith(".csv")]
        tables = [list(csv.reader(io.StringIO(x)))[1:] for x in files]
        return tables, " ".join(said), sum(isinstance(x, doc.Figure) for x in document.blocks)

    return write


def column(rows):
    return {row[0]: float(row[-1].removesuffix("%")) for row in rows}


def test_overlapping_cuts_are_whole_ways_and_counted_once(section):
    text = """
parameters: {p: 0.3, q: 0.1}
models:
  link:
    kind: system
    components: {a: {fails: p}, b: {fails: p}, x: {fails: q}, y: {fails: q}}
    up: (a and x) or (b and y)
"""
    (ways, ranking), _, _ = section(text, Measure("link", "availability"))
    chances, cuts, due = {"a": 0.3, "b": 0.3, "x": 0.1, "y": 0.1}, ["ab", "ay", "bx", "xy"], {}
    for failed in itertools.product((False, True), repeat=4):
        down = dict(zip(chances, failed, strict=True))
        if cut := next((cut for cut in cuts if all(map(down.get, cut))), None):
            due[cut] = due.get(cut, 0) + math.prod(q if down[x] else 1 - q for x, q in chances.items())
    expected = {f"{a} down and {b} down": 100 * due[a + b] / 0.37**2 for a, b in cuts}
    assert column(ways) == pytest.approx(expected, abs=0.051)
    assert column(ranking) == pytest.approx({"p": 2 * 0.3 * 0.9 / 0.37, "q": 2 * 0.1 * 0.7 / 0.37}, rel=0.005)


PAIR = """
parameters: {lambda: 0.01, mu: 0.5, c: 0.95, t: 30}
models:
  pair:
    kind: chain
    transitions:
      - {from: both, to: one, rate: 2*lambda*c}
      - {from: both, to: lost, rate: 2*lambda*(1 - c)}
      - {from: one, to: both, rate: mu}
      - {from: one, to: lost, rate: lambda}
    down: [lost]
"""


def test_first_failures_divide_by_their_last_transition(section):
    (ways, ranking), _, _ = section(PAIR, Measure("pair", "mttf"))
    direct = 100 * 0.05 / (0.05 + 0.95 * 0.01 / 0.51)
    expected = {"going from both to lost": direct, "going from one to lost": 100 - direct}
    assert column(ways) == pytest.approx(expected, abs=0.051)
    # MTTF = (λ + μ + 2λc)/(2λ(λ + (1 - c)μ))
    assert column(ranking)["1 - c"] == pytest.approx(-0.001 / 0.529 - 0.025 / 0.035, abs=0.00051)
    assert column(ranking)["mu"] == pytest.approx(0.5 / 0.529 - 0.025 / 0.035, abs=0.00051)


def test_failures_within_a_mission_divide_as_the_matrix_exponential_says(section):
    from scipy.linalg import expm

    rates = [[-0.02, 0.019, 0.001, 0], [0.5, -0.51, 0, 0.01], [0] * 4, [0] * 4]
    direct, second = expm([[30 * x for x in row] for row in rates])[0, 2:]
    (ways, _), _, _ = section(PAIR, Measure("pair", "reliability").at(t))
    assert column(ways)["going from both to lost"] == pytest.approx(100 * direct / (direct + second), abs=0.051)


def test_the_crossing_of_a_requirement_on_the_complement(section):
    text = """
parameters: {lambda: 0.001}
models:
  pair: {kind: system, components: {unit: {count: 2, failure: lambda, repair: 0.1}}, up: unit}
requirements:
  target: pair.availability >= 0.9991
"""
    _, said, figures = section(text, Measure("pair", "availability"))
    crossing = float(said.split("holds until lambda rises from 0.001 to ")[1].rstrip("."))
    assert crossing == pytest.approx(0.1 * 0.03 / 0.97, rel=1e-4)
    assert figures == 1


def test_the_first_ten_of_many_parameters(section):
    chances = {f"q{i}": i / 10_000 for i in range(1, 81)}
    parts = ", ".join(f"x{name}: {{fails: {name}}}" for name in chances)
    up = " and ".join(f"x{name}" for name in chances)
    text = f"parameters: {chances}\nmodels:\n  line: {{kind: system, components: {{{parts}}}, up: {up}}}\n"
    (ways, ranking), _, _ = section(text, Measure("line", "availability"))
    works = math.prod(1 - q for q in chances.values())
    expected = {name: q / (1 - q) * works / (1 - works) for name, q in list(chances.items())[-10:]}
    assert column(ranking) == pytest.approx(expected, abs=0.00051)
    rest = math.prod(1 - q for q in list(chances.values())[-8:]) - works
    assert column(ways)["all others (72)"] == pytest.approx(100 * rest / (1 - works), abs=0.051)


def test_nothing_is_said_without_values(section):
    assert section(PAIR.replace("mu: 0.5", "mu: null"), Measure("pair", "mttf")) == ([], "", 0)
