"""Exported functions are run, and must give the values worked out here."""

import math
import re
import runpy
import shutil
import subprocess
from fractions import Fraction

import pytest

SPEC = r"""
title: "coding: rot13 */ \"\"\" \n#error x\n%{ ??/"
parameters:
  lambda: {value: 1000000, unit: FIT, about: "ends with a backslash \\"}
  mu: {value: 0.1, unit: 1/h, about: "\"\"\"\nraise SystemExit\r\\N"}
  lambda_: 2
  Кг: 3
  Kg: 5
  gamma: 7
  I: 11
  end: 13
  result: 17
  math: 19
  double: 23
  n: 3
  k: 4
  a: 1
  b: 1.5
  t: 100
define:
  y1: 2*lambda_
models:
  pair: {kind: system, components: {u: {count: 2, failure: lambda, repair: mu}}, crews: 1, up: u}
  pool: {kind: system, components: {u: {count: n, failure: lambda, repair: mu}}, up: u}
  three: {kind: system, components: {u: {count: 3, failure: a, repair: a}}, crews: 1, up: u}
  cycle:
    kind: chain
    transitions: [{from: x, to: y, rate: a}, {from: y, to: z, rate: a}, {from: z, to: x, rate: b}]
    down: [z]
  safe: {kind: chain, transitions: [{from: x, to: y, rate: a}, {from: x, to: z, rate: a}], down: [z]}
  tree:
    kind: system
    components: {A: {fails: 0.1}, B: {fails: 0.1}, C: {fails: 0.1}}
    down: (atleast(2, A, B, C) xor A) or (not A and B and not C)
"""


def cycle_up(time):
    from scipy.linalg import expm

    return 1 - expm([[-time, time, 0], [0, -time, time], [1.5 * time, 0, -1.5 * time]])[0, 2]


def pair_reliability():
    first, second = ((-0.103 + sign * math.sqrt(1e-6 + 6e-4 + 0.01)) / 2 for sign in (1, -1))
    return (second * math.exp(100 * first) - first * math.exp(100 * second)) / (second - first)


DEEP = "a"
for _ in range(30):
    DEEP = f"1/(1 + {DEEP})"

# 1 - (1 - a)^80 multiplied out: its terms reach 1e21.
ALTERNATING = " + ".join(f"({-math.comb(80, k) * (-1) ** k})*a^{k}" for k in range(1, 81))

# The expression, its arguments and its value.
CASES = [
    ("pair.mttf", (0.001, 0.1), 51_500),
    ("pair.reliability", (0.001, 0.1, 100), pair_reliability()),
    ("three.reliability", (1, 1), 0.808657417252),
    ("cycle.point_availability", (1, 1.5, 2), cycle_up(2)),
    ("safe.mttf", (), math.inf),
    ("y1", (2,), 4),
    ("lambda + lambda_^2 + Кг^3/Kg", (1, 2, 3, 5), 1 + 4 + 27 / 5),
    ("factorial(gamma)/I - end*result + math/double", (7, 11, 13, 17, 19, 23), 5040 / 11 - 13 * 17 + 19 / 23),
    ("a/3 + 1/2 + a^(1/3) + 2^(1/3) + a^(-3/2)", (8,), 8 / 3 + 0.5 + 2 + 2 ** (1 / 3) + 8**-1.5),
    ("(10^30 + 1)*a + (10^400 + 1)/10^370", (2,), 3e30),
    ("1 - exp(-a*t)", (1e-20, 3), 3e-20),
    ("min(a, b, 2) + max(a, b) + abs(a - b) + floor(b) + log(b) + exp(1)", (1, 1.5), 4 + math.log(1.5) + math.e),
    ("sum(binomial(k, j)*product(a + i, i, 1, j), j, 0, k)", (3, 1), 1 + 3 * 2 + 3 * 6 + 24),
    ("sum(k, k, 3, k) + binomial(b, 1/2)", (2, 1.5), 1.5),
    ("rootsum(s^2*exp(a*s - s), s, s^3 - b*s + 1)", (1, 1.5), 3),
    ("rootsum(abs(s)^2 + sin(s)*cos(s)/s, s, s^2 + a)", (1,), 2 + math.sinh(2)),
    ("rootsum(log(s + 1) + sqrt(s) + s^b, s, s^2 + a)", (1, 1.5), math.log(2)),
    ("rootsum(1/(4*s) + 1/s^2, s, 2*s^2 + a*s + 1)", (2,), -0.5),
    (f"sin({ALTERNATING})", (0.9,), math.sin(1 - 0.1**80)),
    (DEEP, (1,), (math.sqrt(5) - 1) / 2),
    (" + ".join(f"a^{i}" for i in range(3000)), (0.5,), 2),
    ("pool.mttf", (0.001, 0.1, 5), 1000 * sum(101**j / (j + 1) for j in range(5))),
    ("a >= b or not (a != 1)", (1, 2), 1),
    *(("tree.down", bits, down) for bits, down in [((1, 0, 0), 1), ((1, 1, 0), 0), ((0, 1, 0), 1), ((0, 0, 1), 0)]),
]


def run_python(path, calls):
    functions = runpy.run_path(str(path))
    return [functions[name](*arguments) for name, arguments in calls]


def run_c(path, calls):
    if not shutil.which("gcc"):
        pytest.skip("gcc is not installed")
    prints = "".join(f'printf("%.17g\\n", {name}({", ".join(map(repr, given))}));' for name, given in calls)
    main = path.with_name("main.c")
    main.write_text(f'#include "{path.name}"\n#include <stdio.h>\nint main(void) {{ {prints} }}\n')
    flags = ["-Wall", "-Wextra", "-Werror", "-pedantic"]
    subprocess.run(["gcc", "-std=gnu17", *flags, "-fsyntax-only", path], check=True)
    subprocess.run(["gcc", "-std=c99", *flags, main, "-o", main.with_suffix(""), "-lm"], check=True)
    return list(map(float, subprocess.check_output([main.with_suffix("")]).split()))


@pytest.fixture
def export(run, spec_file):
    return lambda *arguments: run("export", spec_file(SPEC), *arguments)


@pytest.mark.parametrize(("language", "file", "runner"), [("python", "f.py", run_python), ("c", "f.c", run_c)])
def test_the_functions_give_the_right_values(export, tmp_path, language, file, runner):
    outcome = export(*(case[0] for case in CASES), "--to", language, "--general", "n", "-o", tmp_path / file)
    assert (outcome.status, outcome.out) == (0, ""), outcome.err
    names = re.findall(
        r"^(?:def|double) (?!binomial|polynomial|slope|complex)(\w+)\(", (tmp_path / file).read_text(), re.MULTILINE
    )
    found = runner(tmp_path / file, [(name, case[1]) for name, case in zip(names, CASES, strict=True)])
    assert found == pytest.approx([case[2] for case in CASES], rel=1e-11, abs=0)


def test_names_arguments_and_exact_arithmetic(export):
    namespace = {}
    exec(export("pair.mttf", "lambda + lambda_ + Кг + Kg", "--to", "python").out, namespace)
    assert namespace["formula_2"].__code__.co_varnames[:4] == ("lambda_", "lambda_2", "Kg_2", "Kg")
    assert "in 1/h (not FIT)" in namespace["pair_mttf"].__doc__
    assert namespace["pair_mttf"](mu=Fraction(1, 10), lambda_=Fraction(1, 1000)) == pytest.approx(51_500)


def test_matlab_has_one_entry_and_works_on_arrays(export, tmp_path):
    export("pair.mttf", "pair.reliability", "end^2", "--to", "matlab", "-o", tmp_path / "duplex.m")
    text = (tmp_path / "duplex.m").read_text()
    code = [line for line in text.splitlines() if line and not line.startswith("%")]
    assert code[0] == "function [result_1, result_2, result_3] = duplex(lambda, mu, end_, t)"
    assert "    result = (3*lambda + mu)./(2*lambda.^2);" in code
    assert not re.search(r"[a-z)](\^|[*/][a-z(])|SystemExit|error", "\n".join(code))
    assert export("pair.mttf", "--to", "matlab").out.startswith("function result = pair_mttf(lambda, mu)\n")


def test_the_comment_tells_where_digits_are_lost(export):
    def digits(expression, *settings):
        return int(re.search(r"about (\d+) correct digits", export(expression, "--to", "c", *settings).out)[1])

    assert digits("pair.mttf") >= 14
    assert digits("three.unreliability", "--set", "t=1e-9") <= 6
    assert digits("pair.unreliability", "--set", "t=0.001") >= 10
    assert "opposite sign" not in export("pair.mttf", "--to", "c").out
    assert "two rates or exponents are equal" in export("1/(a - b)", "--to", "c").out
    assert digits("lambda^200/mu^400") == 0
    assert "warning: formula_1 may keep only 0" in export("(b + 1e-20)^2 - b^2", "--to", "c").err
    assert "for n = 5" in export("pool.mttf", "--to", "c", "--set", "n=5").out


def test_prism(export):
    out = export("pool", "--to", "prism", "--set", "n=4").out
    assert "ctmc" in out and "4*lambda" in out


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        (["pair.mtf", "--to", "c"], "Did you mean 'mttf'?"),
        (["10^400*a", "--to", "c"], "beyond the range of double precision"),
        (["integral(exp(-x^3), x, 0, a)", "--to", "python"], "cannot be exported"),
        (["pair.mttf", "--to", "fortran"], "fortran"),
        (["pair.mttf", "--to", "c", "--general", "mu"], "not the size of any model"),
        (["pair.mttf", "--to", "matlab", "-o", "my-file.m"], "Name it my_file.m"),
        (["pair", "pool", "--to", "prism"], "one model"),
        (["pear", "--to", "prism"], "unknown model"),
        (["pair.mttf", "--to", "c", "-o", "spec.yaml"], "would overwrite"),
    ],
)
def test_a_refusal_writes_nothing(export, tmp_path, monkeypatch, arguments, message):
    monkeypatch.chdir(tmp_path)
    outcome = export(*arguments)
    assert (outcome.status, message in outcome.err) == (2, True), outcome.err
    assert [path.name for path in tmp_path.iterdir()] == ["spec.yaml"]
