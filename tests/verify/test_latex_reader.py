"""LaTeX as papers print it: read rightly, or refused with a position."""

import random
import re

import pytest
import sympy

import derive
from derive.errors import DeriveError, InputError, LimitError
from derive.expressions import reader
from derive.expressions.latex import Latex
from derive.expressions.plain import plain
from derive.spec import yaml_tree
from derive.spec.claims import read_claim

PARAMETERS = dict.fromkeys(("lambda", "mu", "a", "b", "k", "n", "Pa", "Pp", "lambda_1", "beta_12", "x", "y"))
PARAMETERS |= {"xy": None, "T": {"latex": r"T_{\text{доп}}^{(1)}"}, "f": {"latex": r"\lambda_{сб}"}}
PARAMETERS |= {"m": {"latex": r"\bar{m}"}, "D": {"latex": r"\Delta T_в"}}
TREE = {"kind": "system", "components": {f"a{i}": {"fails": 0.1} for i in (4, 5, 6)}, "down": "a4 or a5 or a6"}
SPEC = derive.build({"parameters": PARAMETERS, "define": {"rho": "lambda/mu"}, "models": {"tree": TREE}})._spec


def read(source, of="a", spec=SPEC):
    return read_claim(spec, "c", yaml_tree.from_data({"of": of, "latex": source})).stated


@pytest.mark.parametrize(
    ("source", "meaning"),
    [
        (r"\lambda^{2}\mu", "lambda^2*mu"),
        (r"\mu(\mu+2\lambda)", "mu*(mu + 2*lambda)"),
        (r"\dfrac{1}{2}\left[ a - b \right]^2", "(a - b)^2/2"),
        (r"\frac12 + \tfrac ab", "1/2 + a/b"),
        (r"a/b \cdot k \times 2", "2*a*k/b"),
        (r"2e^{-\lambda t} - \mathrm{e}^{-2\lambda t} + {\rm e}^a", "2*exp(-lambda*t) - exp(-2*lambda*t) + exp(a)"),
        (r"\lambda te^{-\lambda t}", "lambda*t*exp(-lambda*t)"),
        (r"\exp\left\{-a\right\}\exp[b] + \operatorname{exp}(k)\ln 2", "exp(b - a) + exp(k)*log(2)"),
        (r"\sqrt{a^2+b}\sqrt[3]{k} + \sqrt2", "sqrt(a^2 + b)*k^(1/3) + sqrt(2)"),
        (r"\sum\limits_{j=0}^{k-1} \frac{\rho^j}{j!} + 1", "sum(rho^j/factorial(j), j, 0, k - 1) + 1"),
        (r"a\prod^n_{i=1} b(n-i)", "a*product(b*(n - i), i, 1, n)"),
        (r"\prod_{i=1}^n i \prod_{j=1}^i (a+j)", "product(i*product(a + j, j, 1, i), i, 1, n)"),
        (r"\binom{n}{k} + {n \choose 2} + {a \over a+b}", "binomial(n, k) + binomial(n, 2) + a/(a + b)"),
        (r"(k-1)!\,2n!", "2*factorial(k - 1)*factorial(n)"),
        (r"0,5a + 0{,}25\;b + 1.5\cdot10^{-3}", "a/2 + b/4 + 0.0015"),
        (r"$K_г = \frac{a}{b},$", "a/b"),
        (r"\[ K_{\text{г}}(t) = a + b. \qquad (12) \]", "a + b"),
        (r"\begin{equation}\label{e:1} MTTF_{1}^{(2)} = a \tag{3a}\end{equation}", "a"),
        (r"\begin{aligned} R &= a + \\ &+ b \\ &- k \end{aligned}", "a + b - k"),
        (r"T_{\text{доп}}^{(1)}\lambda_\text{сб}^2 + \overline m + \Delta T_{в}", "T*f^2 + m + D"),
        (r"PaPp^2 + P_a^3 + P^2_p", "Pa*Pp^2 + Pa^3 + Pp^2"),
        (r"\lambda_1\lambda + \beta_{12} + {\lambda _1}^2", "lambda_1*lambda + beta_12 + lambda_1^2"),
        (r"\frac{{{{\left( {1 + \rho } \right)}^2}}}{{2{\mu ^2}}}", "(1 + rho)^2/(2*mu^2)"),
        (r"2λ²µ − λ₁·ρ", "2*lambda^2*mu - lambda_1*rho"),
        (r"-a^2 + x\,y + |a-b|", "-(a^2) + x*y + abs(a - b)"),
        (r"\min(a, 2) + \Gamma(1+1/b)", "min(a, 2) + factorial(1/b)"),
    ],
)
def test_it_reads(source, meaning):
    written = read(source)
    assert sympy.expand(written.meaning - reader.read(meaning, SPEC.scope)) == 0
    assert sympy.expand(reader.read(plain(written.shape), SPEC.scope) - written.meaning) == 0


@pytest.mark.parametrize(
    ("source", "position", "cause"),
    [
        (r"\mu(\mu+2\lambda", 4, "never closed"),
        (r"(a+b]", 5, "unexpected"),
        (r"a+b)", 4, "unexpected"),
        (r"\frac{a}", 9, "ends"),
        (r"1/2\lambda", 4, "after / is ambiguous"),
        (r"1/{2\lambda}", 3, "ambiguous"),
        (r"{a+b}k", 1, "ambiguous"),
        (r"k-{a+b}", 3, "ambiguous"),
        (r"{ab}^2", 1, "ambiguous"),
        (r"a^12", 4, "ambiguous"),
        (r"\beta_12", 8, "one digit"),
        (r"a^2^3", 4, "ambiguous"),
        (r"n!!", 3, "ambiguous"),
        (r"a2", 1, "ambiguous"),
        (r"1\,000", 4, "ambiguous"),
        (r"1,000", 2, "thousands"),
        (r"1e-3", 2, "power of ten"),
        (r"2\frac{1}{2}", 2, "mixed number"),
        (r"xy", 1, "could be read as"),
        (r"\lambda(t)", 8, "function of t"),
        (r"a^{(2)}", 2, "power or a mark"),
        (r"\ln a b", 1, "argument"),
        (r"\sqrt ab", 1, "root ends"),
        (r"\prod_{i=1}^n (a+i) b", 21, "inside the product"),
        (r"\sum_j j", 1, "both limits"),
        (r"\sum_{j=1}^n j + j", 18, "unknown symbol"),
        (r"a \pm b", 3, r"\pm"),
        (r"a + \dots + b", 5, r"\dots"),
        (r"a + b...", 6, "unexpected"),
        (r"\lamda", 1, r"\lamda"),
        (r"\overline{a}", 1, "with a bar"),
        (r"\overline{a+b}", 1, "accent"),
        (r"\lambda_2", 1, "unknown symbol"),
        (r"1 - K = a", 1, "more than a name"),
        (r"K^{-1} = a", 1, "more than a name"),
        (r"\lambda K = a", 1, "more than a name"),
        (r"\frac{1}{K} = a", 1, "more than a name"),
        (r"K = a = b", 7, "second relation"),
        (r"K \approx a", 3, "approximation"),
        (r"a + b (12)", 7, "equation's number"),
        (r"a, \quad b", 2, "unexpected"),
        (r"a \qquad b", 10, "wide space"),
        (r"a \\ b", 3, "line break"),
        (r"a % b", 3, "unexpected character"),
        ("\frac{a}{b}", 1, "single quotes"),
        (r"\input{file}", 1, "not understood"),
    ],
)
def test_it_refuses(source, position, cause):
    with pytest.raises(InputError) as caught:
        read(source)
    assert f"at position {position} " in str(caught.value)
    assert cause in str(caught.value)


@pytest.mark.parametrize(
    ("source", "meaning"),
    [
        (r"\overline{a_4}\,\overline{a}_5 + \bar a_6", "(not a4 and not a5) or not a6"),
        (r"\overline{a_4 a_5} \cdot [a_6 \vee \neg a_4]", "not (a4 and a5) and (a6 or not a4)"),
        (r"M = \overline{\overline{a_4} + a_5} \oplus a6", "not (not a4 or a5) xor a6"),
    ],
)
def test_it_reads_conditions(source, meaning):
    assert read(source, "tree.down").meaning == reader.read(meaning, reader.Scope().with_symbols("a4", "a5", "a6"))


def test_a_comma_is_decimal_in_a_language_that_has_it_so():
    assert read("1,250", "1", derive.build({"language": "uk"})._spec).meaning == sympy.Rational(5, 4)


def test_a_parameter_named_e_is_not_taken_for_the_exponential():
    spec = derive.build({"parameters": {"e": 1, "a": 1}})._spec
    assert read("e^2 a", spec=spec).meaning == reader.read("e^2*a", spec.scope)
    with pytest.raises(InputError, match="exponential or a power"):
        read("e^{-a}", spec=spec)


@pytest.mark.parametrize(
    "source",
    [
        "9^{9^{9}}",
        "(10^{9})!",
        r"\binom{10^{9}}{10^{8}}",
        r"\sum_{j=1}^{10^{9}} j",
        "1" * 30_000,
        "(" * 5000 + "a" + ")" * 5000,
        r"\frac{1}{" * 300 + "a" + "}" * 300,
        r"\sum_{j=1}^n " * 300 + "a",
        "a" * 5000,
    ],
    ids=lambda source: source[:24],
)
def test_limits(source):
    with pytest.raises(LimitError):
        read(source)


def test_nesting_within_the_limit_is_read():
    assert read("(" * 95 + "a" + ")" * 95).meaning == sympy.Symbol("a")


PIECES = r"""a b k n e t x 1 2 0 9 , . + - / ^ _ { } { } ( ) [ ] | ! = & ' \\ \lambda \frac \sqrt \sum_{j=0}^ j
\prod_{j=1}^{k} \exp \ln \min \binom \over \cdot \left \right \overline \bar \text \quad \infty \Gamma \pi
\neg \vee a_4 a_5 ² ₁ г {,} $ \begin{aligned} \end{aligned} \tag{1}""".split()  # noqa: SIM905


def test_fuzz_never_crashes():
    rng, accepted = random.Random(7), 0
    for _ in range(6000):
        source = rng.choice(("", " ")).join(rng.choices(PIECES, k=rng.randint(1, 7)))
        try:
            plain(read(source, rng.choice(("a", "a", "tree.down"))).shape)
            accepted += 1
        except DeriveError as error:
            assert error.location is not None
    assert accepted > 100


def random_formula(rng, depth):
    if depth == 0:
        return rng.choice([*sympy.symbols("a b lambda mu lambda_1"), sympy.Integer(rng.randint(1, 12))])
    x, y = random_formula(rng, depth - 1), random_formula(rng, rng.randrange(depth))
    return rng.choice(
        [x + y, x - y / 7, x * y, x / (y + 13), x ** rng.randint(2, 11), sympy.exp(-y) * x, x * sympy.sqrt(y**2 + 1)]
    )


def test_what_two_printers_write_is_read_back_and_never_in_part():
    rng = random.Random(8)
    point = {symbol: sympy.Rational(rng.randint(5, 20), 11) for symbol in sympy.symbols("a b lambda mu lambda_1")}
    for _ in range(80):
        formula = random_formula(rng, 3)
        for source in (sympy.latex(formula), Latex(SPEC.notation)(formula)):
            assert abs((read(source).meaning / formula).evalf(30, subs=point) - 1) < 1e-20, source
            if closers := [match.start() for match in re.finditer("[)}]", source)]:
                cut = rng.choice(closers)
                with pytest.raises(InputError):
                    read(source[:cut] + source[cut + 1 :])
