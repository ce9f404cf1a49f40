"""A formula for every number at once."""

from sympy import Expr


def ball(c: Expr, alpha: Expr, p: list[Expr]) -> Expr:
    """Task 1. The robust capacity over the unit ball."""
    raise NotImplementedError


def diamond(c: Expr, alpha: Expr, p: list[Expr]) -> Expr:
    """Task 2. The robust capacity where the sizes of the factors sum to at most 1."""
    raise NotImplementedError


def lopsided_box(c: Expr, alpha: Expr, p: list[Expr], low: int, high: int) -> Expr:
    """Task 3. The robust capacity where every factor lies between low and high."""
    raise NotImplementedError
