"""Fitting formulas, rounding numbers and placing labels, without typesetting anything."""

import random
from decimal import Decimal
from itertools import combinations

import pytest
import sympy

import derive
from derive.algebra.balls.evaluation import certified, evaluate
from derive.analysis.explain.steps import Equation
from derive.expressions.atoms import Quantity
from derive.expressions.latex import Latex
from derive.report.figures.canvas import Canvas
from derive.report.formulas import Fitter, sign
from derive.report.rounding import rounded
from derive.report.ruler import Ruler


@pytest.mark.parametrize(
    ("number", "printed"),
    [
        ("1/1000", "0.001"),
        ("999/1000000", r"9.99 \times 10^{- 4}"),
        ("1000000", "1000000"),
        ("1234567", r"1.23457 \times 10^{6}"),
        ("1/3", "0.333333"),
        ("0.2500001", "0.250000"),
        ("0.99999998765", "0.9999999877"),
        ("1 - 6/10**18", r"1 - 6 \times 10^{- 18}"),
    ],
)
def test_numbers(number, printed):
    exact = sympy.sympify(number, rational=True)
    assert rounded(certified(lambda: evaluate(exact, {})))(Latex()) == printed


def test_decimal_comma():
    assert Latex(decimal_mark=",").decimal(Decimal("0.25")) == "0{,}25"


def random_formula(rng, depth):
    symbols = sympy.symbols("a b c lambda_local mu")
    if depth == 0:
        return sympy.Add(
            *(
                rng.randrange(-99, 99) * rng.choice(symbols) ** rng.randrange(5) * rng.choice(symbols)
                for _ in range(rng.randrange(2, 9))
            )
        )
    x, y = random_formula(rng, depth - 1), random_formula(rng, rng.randrange(depth))
    return rng.choice([x / y, x * y, x - y**2, sympy.sqrt(x) / y, -x * sympy.exp(y), x / (3**70 * y)])


@pytest.mark.parametrize("seed", range(40))
def test_a_fitted_formula_is_the_same_formula_and_fits(seed):
    formula, ruler = random_formula(random.Random(seed), 3), Ruler()
    fitter = Fitter(ruler, 24.0, set(), 6, sign)
    for display in fitter.displays([Equation(Quantity("F"), formula)]):
        left = max(ruler.measure(line.left) if line.left else 0 for line in display.lines)
        assert left + max(ruler.measure(line.right) for line in display.lines) <= fitter.room + 0.5
    named = Fitter(ruler, 24.0, set(), 6, sign)
    narrowed = named._narrowed(formula, 12.0)
    for body, name in reversed(named.names.items()):
        narrowed = narrowed.xreplace({name: body})
    point = {symbol: sympy.Rational(i + 2, 17) for i, symbol in enumerate(sorted(formula.free_symbols, key=str))}
    assert abs((narrowed / formula).xreplace(point).evalf(40) - 1) < 1e-25


@pytest.mark.parametrize("columns", [1, 2])
@pytest.mark.parametrize("counts", [(19,), (3, 4), (2, 2, 1), (1, 1, 1, 1)])
def test_no_two_labels_of_a_state_diagram_overlap(tmp_path, monkeypatch, counts, columns):
    boxes = []
    draw = Canvas.text

    def record(canvas, centre, label, size, **options):
        boxes.append((centre, complex(*label.extent(size)), label.text))
        draw(canvas, centre, label, size, **options)

    monkeypatch.setattr(Canvas, "text", record)
    parts = {f"u{i}": {"count": n, "failure": f"lambda_{i}", "repair": "mu"} for i, n in enumerate(counts)}
    system = {"kind": "system", "components": parts, "up": " or ".join(parts), "crews": 1, "repair_order": "priority"}
    parameters = {"mu": 1} | {f"lambda_{i}": 1 for i in range(len(counts))}
    names, generator = derive.build({"parameters": parameters, "models": {"m": system}}).generator("m")
    moves = [{"from": i, "to": j, "rate": rate} for (i, j), rate in sorted(generator.todok().items()) if i != j]
    spec = {
        "parameters": parameters,
        "models": {"m": {"kind": "chain", "transitions": moves}},
        "report": [{"model": "m"}],
    }
    derive.build(spec).report(tmp_path / "out.pdf", engine="typst", columns=columns, strict=True)
    assert len(boxes) == len(names) + len(moves)
    for (first, size, text), (second, other, _) in combinations(boxes, 2):
        gap, reach = first - second, (size + other) / 2
        assert abs(gap.real) >= reach.real or abs(gap.imag) >= reach.imag, text
