"""Tests within a tolerance see identities that cancelling does not, and still tell close formulas apart."""

import sympy

from derive.algebra.rational import is_zero
from derive.algebra.symbolic.formula import Formula
from derive.algebra.symbolic.tolerance import seems_equal, seems_zero

x, y = sympy.symbols("x y")


def test_a_law_of_logarithms_seems_zero_but_does_not_cancel():
    difference = sympy.log(x * y) - sympy.log(x) - sympy.log(y)
    assert seems_zero(difference)
    assert not is_zero(difference)
    assert not seems_zero(difference + sympy.Rational(1, 10**100))


def test_formulas_that_meet_only_at_the_given_values_do_not_seem_equal():
    near = {x: sympy.S.One, y: sympy.S.One}
    assert seems_equal(Formula(sympy.sqrt(x * y)), Formula(sympy.sqrt(x) * sympy.sqrt(y)), near)
    assert not seems_equal(Formula(sympy.exp(x)), Formula(sympy.exp(y)), near)
