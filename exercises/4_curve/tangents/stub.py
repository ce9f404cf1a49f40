"""Example 2: a curve with as many pieces as you like."""

from sympy import Expr


def robust_capacity(R: Expr, gamma: Expr, alpha: Expr) -> Expr:
    """Task 1. The robust capacity of the arc with angle gamma, where 0 < gamma < π/2."""
    raise NotImplementedError


def meeting_point(R: Expr, gamma: Expr, delta: Expr) -> Expr:
    """Task 2. The alpha at which the lines of two different angles cross."""
    raise NotImplementedError


def alpha_max(R: Expr, n: int) -> Expr:
    """Task 3. The largest alpha at which none of the n − 1 robust capacities is negative."""
    raise NotImplementedError
