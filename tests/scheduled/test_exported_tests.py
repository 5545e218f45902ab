"""An exported formula that rests on the ratio of two times gives a number at that ratio, and NaN at others."""

import math
import runpy

import pytest

SPEC = """\
parameters: {lambda: 0.01, T: 50, S: 10, E: 0.4}
models:
  partial: {kind: system, components: {u: {hidden: lambda, test: T, partial_test: S, partial_share: E}}, up: u}
  shifted:
    kind: system
    components: {u: {hidden: lambda, test: T}, v: {hidden: lambda, test: T, offset: S}}
    up: u or v
"""


@pytest.fixture
def exported(run, spec_file, tmp_path):
    def function(model):
        path = tmp_path / "formulas.py"
        run("export", spec_file(SPEC), f"{model}.unavailability", "--to", "python", "-o", path)
        return runpy.run_path(str(path))[f"{model}_unavailability"]

    return function


def mean_over(period, down, steps=20_000):
    return math.fsum(down((k + 0.5) * period / steps) for k in range(steps)) / steps


def test_partial_tests(exported):
    function = exported("partial")
    for short in (10, 25, 50):
        expected = mean_over(50, lambda t, short=short: -math.expm1(-0.004 * (t % short) - 0.006 * t))
        assert function(lambda_=0.01, T=50, S=short, E=0.4) == pytest.approx(expected, rel=1e-7)
    assert math.isnan(function(lambda_=0.01, T=50, S=20, E=0.4))


def test_an_offset(exported):
    function = exported("shifted")
    expected = mean_over(50, lambda t: math.expm1(-0.01 * t) * math.expm1(-0.01 * ((t - 10) % 50)))
    assert function(lambda_=0.01, T=50) == pytest.approx(expected, rel=1e-7)
    assert all(math.isnan(function(lambda_=0.01, T=period)) for period in (20, 100))  # the offset stays at 10
