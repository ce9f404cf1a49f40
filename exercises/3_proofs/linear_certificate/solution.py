"""A witness and its multipliers."""

from sympy import Abs, And, Expr, Max, sign

from armfp.plugin import Certificate

Proof = Certificate | list[Certificate]


def interval(p: Expr, low: int, high: int) -> Proof:
    """Task 1. The least pζ. The slacks are ζ − low, and high − ζ."""
    return [
        Certificate(value=p * low, witness=[low], multipliers=[p, 0], where=p >= 0),
        Certificate(value=p * high, witness=[high], multipliers=[0, -p], where=p <= 0),
    ]


def box(p: list[Expr]) -> Proof:
    """Task 2. The least p·ζ. The slacks are each ζ[j] + 1, and then each 1 − ζ[j]."""
    return Certificate(
        value=-sum(map(Abs, p)),
        witness=[-sign(entry) for entry in p],
        multipliers=[Max(entry, 0) for entry in p] + [Max(-entry, 0) for entry in p],
    )


def corner(p: list[Expr], total: int) -> Proof:
    """Task 3. The least p·ζ. The slacks are each ζ[j], and then total − Σ ζ[j]."""
    origin = Certificate(
        value=0, witness=[0] * len(p), multipliers=[*p, 0], where=And(*(entry >= 0 for entry in p))
    )
    corners = [
        Certificate(
            value=total * least,
            witness=[total if j == k else 0 for j in range(len(p))],
            multipliers=[*(entry - least for entry in p), -least],
            where=And(least <= 0, *(least <= entry for entry in p)),
        )
        for k, least in enumerate(p)
    ]
    return [origin, *corners]
