"""A witness and its multipliers."""

from sympy import Expr

from armfp.plugin import Certificate

Proof = Certificate | list[Certificate]


def interval(p: Expr, low: int, high: int) -> Proof:
    """Task 1. The least pζ. The slacks are ζ − low, and high − ζ."""
    raise NotImplementedError


def box(p: list[Expr]) -> Proof:
    """Task 2. The least p·ζ. The slacks are each ζ[j] + 1, and then each 1 − ζ[j]."""
    raise NotImplementedError


def corner(p: list[Expr], total: int) -> Proof:
    """Task 3. The least p·ζ. The slacks are each ζ[j], and then total − Σ ζ[j]."""
    raise NotImplementedError
