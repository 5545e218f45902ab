import random
from fractions import Fraction

import pytest
import sympy

import derive
from derive.errors import DeriveError
from derive.expressions.display import read_display
from derive.expressions.latex import Latex
from derive.expressions.measure_reader import ModelNames
from derive.expressions.notation import Glyph, glyph_from_latex
from derive.expressions.plain import plain
from derive.expressions.reader import Scope, read

NAMES = ["a", "b", "c", "lambda", "mu", "E", "I", "N", "S", "Q", "gamma", "beta", "pi", "lambda_local", "Pa", "p1"]
SCOPE = Scope({name: sympy.Symbol(name) for name in NAMES}, {"m": ModelNames(states=("ok", "0"))})
a, b, c = sympy.symbols("a b c")


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("0.1", sympy.Rational(1, 10)),
        ("1e-6", sympy.Rational(1, 10**6)),
        ("010", 10),
        ("-a^2", -(a**2)),
        ("a^-b^c", a ** -(b**c)),
        ("2^3^2", 512),
        ("a**2/b/c", a**2 / (b * c)),
        ("a - b - c", a - b - c),
        ("a/b*c", a * c / b),
        ("2a^2", 2 * a**2),
        ("(a + b)(a - b)", (a + b) * (a - b)),
        ("2E-3", sympy.Rational(1, 500)),
        ("2E - 3", 2 * sympy.Symbol("E") - 3),
        ("E^2 + I^2", sympy.Symbol("E") ** 2 + sympy.Symbol("I") ** 2),
        ("sum(a^j, j, 0, 2)", 1 + a + a**2),
        ("sum(a, j, 5, 1) + product(a, j, 5, 1)", 1),
        ("binomial(5, 2)*factorial(3)", 60),
        ("a or b and not c", a | (b & ~c)),
        ("NOT a AND b", ~a & b),
        ("0 < a <= 1", (a > 0) & (a <= 1)),
    ],
)
def test_meaning(text, expected):
    found = read(text, SCOPE)
    assert found == expected or (found.is_Boolean and {x.canonical for x in found.args} == set(expected.args))


@pytest.mark.parametrize(
    "text", ["a/2b", "a/-2b", "a^2b", "a b", "1 000", "a(b)", "1..2", "", "a +* b", "(a, b)", "a)"]
)
def test_what_is_unclear_is_refused(text):
    with pytest.raises(derive.InputError, match="position"):
        read(text, SCOPE)


def random_text(rng, depth):
    if depth == 0:
        return rng.choice([*NAMES, "2", "3", "0.25", "t"])
    x, y = random_text(rng, depth - 1), random_text(rng, rng.randrange(depth))
    forms = [
        "({} + {})",
        "({} - {})",
        "({})*({})",
        "({})/({})",
        "-({})*{}",
        "({})^-2*{}",
        "exp({})/{}",
        "sqrt(1 + ({})^2)^3 - {}",
    ]
    return rng.choice(forms).format(x, y)


def test_printed_text_reads_back_to_the_same_value():
    rng = random.Random(1)
    point = {
        symbol: sympy.Rational(rng.randrange(1, 400), 401) for symbol in [*SCOPE.names.values(), sympy.Symbol("t")]
    }
    compared = 0
    for _ in range(300):
        try:
            expression = read(random_text(rng, 3), SCOPE)
        except derive.InputError:  # a random division by zero
            continue
        first, second = (x.xreplace(point).evalf(30) for x in (expression, read(plain(expression), SCOPE)))
        assert abs(first - second) <= 1e-20 * abs(first), plain(expression)
        compared += 1
    assert compared > 280


@pytest.mark.parametrize(
    "parse", [lambda text: plain(read(text, SCOPE)), lambda text: read_display(text).spell(Latex())]
)
def test_fuzzed_text_gives_a_result_or_our_own_error(parse):
    rng = random.Random(2)
    pieces = [
        *"ab0129.,()()+-*/^<=!{}_\\\"'²₁λ−√ ",
        *[
            "and",
            "not",
            "xor",
            "m.",
            "mttf",
            "probability",
            "exp(",
            "sum(",
            "min(",
            "atleast(",
            "log(",
            "diff(",
            "inf",
            "9^9",
            "1e9",
            "t",
        ],
    ]
    pieces += [r"\frac", r"\sum", r"\text{", "factorial(", "binomial(", "sqrt(", "rootsum(", "floor("]
    accepted = 0
    for _ in range(6000):
        try:
            parse("".join(rng.choices(pieces, k=rng.randrange(1, 9))))
            accepted += 1
        except DeriveError:
            pass
    assert accepted > 200


@pytest.mark.parametrize(
    ("text", "latex"),
    [
        ("lambda_local", r"\lambda_{\mathrm{local}}"),
        ("p1*Pa", r"\mathrm{Pa} \, p_{1}"),
        ("-a + b", "b - a"),
        ("1 - a*b/2", r"1 - \frac{a b}{2}"),
        ("exp(-(a + b)*t/2)", r"e^{- (a + b) t / 2}"),
        ("2*3^a", r"2 \cdot 3^{a}"),
        ("m.probability(ok)", r"P_{m}(\mathrm{ok})"),
    ],
)
def test_latex(text, latex):
    expression = sympy.exp(-sympy.Symbol("t") * (a + b) / 2) if text.startswith("exp") else read(text, SCOPE)
    assert Latex()(expression) == latex


def test_symbols_as_a_paper_writes_them():
    assert glyph_from_latex(r"\lambda_{\text{отк}}") == Glyph("λ", "отк")
    assert glyph_from_latex(r"$\bar{T}_s^*$") == Glyph("T", "s", "*", "bar")


@pytest.mark.parametrize(
    ("expression", "digits"),
    [
        ("1 - exp(-1e-40)", "1.0000000000000000e-40"),
        ("sqrt(2)", "1.4142135623730950"),
        ("exp(-1e6)", "3.2968314780885586e-434295"),
        ("log(1 + 1e-30) - 1e-30", "-5.0000000000000000e-61"),
        ("1/3", "0.33333333333333333"),
    ],
)
def test_every_digit_is_right_however_small(expression, digits):
    assert derive.loads("title: none").solve(expression).to_json()["value"] == digits


def test_a_ratio_can_be_set_where_the_rates_have_no_values():
    project = derive.loads("{parameters: {a: , b: }, define: {r: a/b}}")
    assert project.solve("b/(a + b)", {"r": 0.25}).exact == Fraction(4, 5)
    assert project.solve("b/(a + b)").value is None


def test_sympy_can_print_a_sum_over_roots():
    total = read("rootsum(exp(s), s, s^3 + a*s + 1)", SCOPE)
    for printer in (str, sympy.latex, sympy.pretty, sympy.srepr):
        assert "rootsum" in printer(total)


def test_a_float_keeps_all_its_digits():
    assert plain(sympy.Float("0." + "123456789" * 4, 36)) == "0." + "123456789" * 4
