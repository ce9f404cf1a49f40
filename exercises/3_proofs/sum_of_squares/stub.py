"""A sum of squares."""

from sympy import Expr, sqrt

from armfp.plugin import Certificate, dot


def length(p: list[Expr]) -> Expr:
    """Given: the Euclidean length of a vector."""
    return sqrt(dot(p, p))


def witness(p: list[Expr], radius: Expr) -> list[Expr]:
    """Task 1. The point of the ball that makes p·ζ least, when p is not zero."""
    raise NotImplementedError


def ball(p: list[Expr], zeta: list[Expr], radius: Expr) -> Certificate:
    """Task 2. A proof of the least p·ζ over the ball of that radius about the origin."""
    raise NotImplementedError


def shifted_ball(p: list[Expr], zeta: list[Expr], radius: Expr, centre: list[int]) -> Certificate:
    """Task 3. A proof of the least p·ζ over the ball of that radius about `centre`."""
    raise NotImplementedError
