"""A sum of squares."""

from sympy import Expr, sqrt

from armfp.plugin import Certificate, dot


def length(p: list[Expr]) -> Expr:
    """Given: the Euclidean length of a vector."""
    return sqrt(dot(p, p))


def witness(p: list[Expr], radius: Expr) -> list[Expr]:
    """Task 1. The point of the ball that makes p·ζ least, when p is not zero."""
    return [-radius * entry / length(p) for entry in p]


def ball(p: list[Expr], zeta: list[Expr], radius: Expr) -> Certificate:
    """Task 2. A proof of the least p·ζ over the ball of that radius about the origin."""
    return shifted_ball(p, zeta, radius, [0] * len(p))


def shifted_ball(p: list[Expr], zeta: list[Expr], radius: Expr, centre: list[int]) -> Certificate:
    """Task 3. A proof of the least p·ζ over the ball of that radius about `centre`."""
    worst = [middle + step for middle, step in zip(centre, witness(p, radius), strict=True)]
    multiplier = length(p) / (2 * radius)
    return Certificate(
        value=dot(p, centre) - radius * length(p),
        witness=worst,
        multipliers=[multiplier],
        squares=[(multiplier, z - w) for z, w in zip(zeta, worst, strict=True)],
    )
