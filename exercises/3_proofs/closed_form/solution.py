"""A formula for every number at once."""

from sympy import Abs, Expr, Max, Min, sqrt


def ball(c: Expr, alpha: Expr, p: list[Expr]) -> Expr:
    """Task 1. The robust capacity over the unit ball."""
    return c - alpha * sqrt(sum(entry**2 for entry in p))


def diamond(c: Expr, alpha: Expr, p: list[Expr]) -> Expr:
    """Task 2. The robust capacity where the sizes of the factors sum to at most 1."""
    return c - alpha * Max(*map(Abs, p))


def lopsided_box(c: Expr, alpha: Expr, p: list[Expr], low: int, high: int) -> Expr:
    """Task 3. The robust capacity where every factor lies between low and high."""
    return c + alpha * sum(Min(low * entry, high * entry) for entry in p)
