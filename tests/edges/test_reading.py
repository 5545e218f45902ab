"""What users write is read as they mean it, or refused. The values come from mpmath or are worked by hand."""

import mpmath
import pytest
import sympy

import derive
from derive.expressions import guarded
from derive.expressions.names import canonical
from derive.expressions.plain import plain
from derive.expressions.reader import Scope, read


@pytest.mark.parametrize("word", ["Αθήνα", "ΑΘΗΝΑ", "Κως", "Νέα Σμύρνη"])
def test_a_greek_word_stays_as_written(word):
    assert canonical(word) == word


def test_greek_symbols_are_spelled_out():
    spelled = ["lambda", "lambda_1", "lambdap", "betalambda", "lambda_δίκτυο"]
    assert list(map(canonical, ["λ", "λ₁", "λp", "βλ", "λ_δίκτυο"])) == spelled


@pytest.mark.parametrize("numeric", [False, True])
@pytest.mark.parametrize("section", ["parameters", "define"])
def test_a_high_power_near_one_is_valued_without_being_multiplied_out(section, numeric):
    steps = [{"from": "ok", "to": "lost", "rate": "h"}]
    models = {"m": {"kind": "chain", "transitions": steps, "down": "lost"}}
    project = derive.build({section: {"h": "1 - (1 - 1e-14)^(3.2e14)"}, "models": models})
    with mpmath.workdps(50):
        expected = float(1 - (1 - mpmath.mpf("1e-14")) ** 320_000_000_000_000)
    assert float(project.solve("1/m.mttf", numeric=numeric).value) == pytest.approx(expected, rel=1e-12)


def test_a_high_power_may_arise_from_values_and_reads_back():
    p, n = sympy.symbols("p n")
    made = guarded.substitute(3 * (1 - p) ** (7 * n), {p: sympy.Rational(1, 10**14), n: sympy.Integer(10**13)})
    assert float(made) == pytest.approx(3 * mpmath.exp(-0.7))
    assert read(plain(made), Scope()) == made
    assert float(read("exp(1 + 1e14*log(1 - 1e-14))", Scope())) == pytest.approx(1)
    with pytest.raises(derive.LimitError):
        read("(1 + 1e-14)^1e30", Scope())
