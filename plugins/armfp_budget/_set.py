"""The budget set: each factor lies within 1, and together they spend at most Γ."""

from collections.abc import Sequence
from itertools import combinations
from typing import Any

from sympy import Add, Expr, Max, S, Symbol, sign

from armfp.plugin import Constraint, Parameter, UncertaintySet, auxiliary, dot


class Budget(UncertaintySet):
    """‖ζ‖∞ ≤ 1 and ‖ζ‖₁ ≤ Γ"""

    name = "budget"
    interchangeable = True
    gamma = Parameter("Γ, how many factors may be at their worst; it may be fractional")
    examples = ({"gamma": "3/2"}, {"gamma": 1}, {"gamma": 2}, {"gamma": "1/2"})

    def validate(self) -> None:
        if self.gamma < 0:
            raise ValueError("gamma is negative, which makes the set empty. Give 0 or more.")

    def constraints(self, zeta: Sequence[Symbol]) -> list[Constraint]:
        spent = auxiliary("u", len(zeta))
        each = [c for z, u in zip(zeta, spent, strict=True) for c in (z <= u, -z <= u, u <= 1)]
        return [*each, Add(*spent) <= self.gamma]

    def support(self, v: Sequence[Expr]) -> Expr:
        """σ(v) is the sum of the ⌊Γ⌋ largest |vᵢ|, plus the fraction Γ − ⌊Γ⌋ of the next."""
        if all(entry.is_number for entry in v):
            return dot(v, self.maximiser(v))
        # Symbols cannot be sorted, so take the best of all the ways to spend the budget.
        sizes = [abs(entry) for entry in v]
        whole = min(int(self.gamma), len(v))
        ways = []
        for full in combinations(range(len(v)), whole):
            rest = [size for index, size in enumerate(sizes) if index not in full] or [S.Zero]
            ways += [Add(*(sizes[i] for i in full)) + (self.gamma - whole) * size for size in rest]
        return Max(*ways)

    def maximiser(self, v: Sequence[Expr]) -> list[Expr]:
        """Spend the budget on the largest entries first."""
        zeta, left = [S.Zero] * len(v), self.gamma
        for index in sorted(range(len(v)), key=lambda index: _size(v[index]), reverse=True):
            share = min(left, S.One)
            zeta[index], left = sign(v[index]) * share, left - share
        return zeta

    def support_rows(self, rows: Any) -> Any:
        import numpy as np

        row_of = np.repeat(np.arange(rows.shape[0]), np.diff(rows.indptr))
        sizes = abs(rows.data)
        descending = sizes[np.lexsort((-sizes, row_of))]
        rank = np.arange(len(sizes)) - rows.indptr[row_of]
        shares = np.clip(float(self.gamma) - rank, 0, 1)
        return np.bincount(row_of, shares * descending, minlength=rows.shape[0])

    def tangent(self, sizes: Any, chosen: Any) -> tuple[float, Any]:
        """For each price θ ≥ 0 of the budget, σ(v) ≤ Γθ + Σ max(|vᵢ| − θ, 0).

        Equality holds when θ is the size on which the budget runs out.
        """
        descending = sorted(sizes[chosen], reverse=True)
        price = descending[int(self.gamma)] if self.gamma < len(descending) else 0.0
        return float(self.gamma) * price, (sizes - price).clip(min=0)


def _size(entry: Expr) -> Expr:
    """|entry| in a form that always compares, even with an equal number written another way."""
    return abs(entry if entry.is_Rational else entry.evalf(100))
