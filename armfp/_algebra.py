"""Exact comparison of real constants such as 8 − √2 or 1/sin(π/12)."""

import sympy
from sympy import Expr
from sympy.polys.polyerrors import BasePolynomialError

_MOST_OPERATIONS = 60
_MOST_ROOTS = 6


class Inexact(ArithmeticError):
    """Exact arithmetic cannot go on, so the caller falls back on floating point."""


def tidy(number: Expr) -> Expr:
    """A constant as a sum of simple terms, with roots moved out of denominators where easy."""
    if number.is_Rational or number.is_infinite:
        return number
    if not number.atoms(sympy.Function) and number.count_ops() <= _MOST_OPERATIONS:
        number = sympy.radsimp(number)
    return sympy.expand(number)


def sign(number: Expr) -> int:
    """−1, 0 or 1. A sign comes from digits that sympy vouches for; zero must be proved."""
    if number.is_Rational:
        return int(number.p > 0) - int(number.p < 0)
    if number.is_infinite:
        return 1 if number.is_extended_positive else -1
    try:
        digits = number.evalf(15, strict=True, maxn=700)
        if digits.is_Float and digits != 0:
            return 1 if digits > 0 else -1
    except ArithmeticError:
        pass
    if _is_zero(number):
        return 0
    raise Inexact(f"cannot tell whether {number} is zero")


def _is_zero(number: Expr) -> bool:
    numerator = sympy.expand(sympy.together(number).as_numer_denom()[0])
    if numerator == 0:
        return True
    if numerator.atoms(sympy.Function):
        # Trigonometric identities become identities of powers of e.
        waves = sympy.together(numerator.rewrite(sympy.exp)).as_numer_denom()[0]
        if sympy.expand(waves) == 0:
            return True
    if len(numerator.atoms(sympy.Pow, sympy.Function)) > _MOST_ROOTS:
        return False
    try:
        unknown = sympy.Dummy()
        return bool(sympy.minimal_polynomial(numerator, unknown) == unknown)
    except (BasePolynomialError, NotImplementedError):
        return False
