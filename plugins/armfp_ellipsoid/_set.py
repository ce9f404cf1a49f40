"""The unit ball, whose image under P is an ellipsoid of capacities."""

import math
from collections.abc import Sequence
from typing import Any

from sympy import Expr, Symbol, expand, sqrt

from armfp.plugin import Constraint, SecondOrderCone, UncertaintySet, dot


class Ellipsoid(UncertaintySet):
    """‖ζ‖₂ ≤ 1"""

    name = "ellipsoid"
    interchangeable = True

    def constraints(self, zeta: Sequence[Symbol]) -> list[Constraint]:
        return [SecondOrderCone(zeta, 1)]

    def support(self, v: Sequence[Expr]) -> Expr:
        """σ(v) = ‖v‖₂"""
        return abs(v[0]) if len(v) == 1 else sqrt(expand(dot(v, v)))

    def maximiser(self, v: Sequence[Expr]) -> list[Expr]:
        length = self.support(v)
        return [entry / length for entry in v]

    def support_rows(self, rows: Any) -> Any:
        return rows.power(2).sum(axis=1) ** 0.5

    def tangent(self, sizes: Any, chosen: Any) -> tuple[float, Any]:
        """The root lies below its tangent at r²: √q ≤ r/2 + q/(2r)."""
        length = math.hypot(*sizes[chosen])
        return length / 2, sizes * (sizes / (2 * length))
