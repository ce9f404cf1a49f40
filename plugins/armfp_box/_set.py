"""The box: every factor may be at its worst at once."""

from collections.abc import Sequence
from typing import Any

from sympy import Abs, Add, Expr, Symbol, sign

from armfp.plugin import Constraint, UncertaintySet


class Box(UncertaintySet):
    """‖ζ‖∞ ≤ 1"""

    name = "box"
    interchangeable = True

    def constraints(self, zeta: Sequence[Symbol]) -> list[Constraint]:
        return [side for z in zeta for side in (z <= 1, -z <= 1)]

    def support(self, v: Sequence[Expr]) -> Expr:
        """σ(v) = ‖v‖₁"""
        return Add(*map(Abs, v))

    def maximiser(self, v: Sequence[Expr]) -> list[Expr]:
        return [sign(entry) for entry in v]

    def support_rows(self, rows: Any) -> Any:
        return abs(rows).sum(axis=1)

    def tangent(self, sizes: Any, chosen: Any) -> tuple[float, Any]:
        """Losses simply add up, so the bound is exact for every cut."""
        return 0.0, sizes
