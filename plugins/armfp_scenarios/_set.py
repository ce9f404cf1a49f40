"""The convex hull of a list of scenarios."""

from collections.abc import Sequence
from typing import Any

from sympy import Add, Eq, Expr, Max, Symbol

from armfp.plugin import Constraint, Parameter, UncertaintySet, auxiliary, dot


class Scenarios(UncertaintySet):
    """the convex hull of the points"""

    name = "scenarios"
    points = Parameter("one row for each scenario, one column for each factor", axes=2)
    examples = (
        {"points": [[-1, 0], [2, -1], [0, 2]]},
        {"points": [[-1], [3]]},
        {"points": [[1, 0, -1], [-2, 1, 0], [0, -1, 2], [1, 1, 1]]},
    )

    @property
    def dimension(self) -> int:
        return len(self.points[0])

    def constraints(self, zeta: Sequence[Symbol]) -> list[Constraint]:
        weights = auxiliary("w", len(self.points))
        mixture = [dot(column, weights) for column in zip(*self.points, strict=True)]
        return [
            *(weight >= 0 for weight in weights),
            Eq(Add(*weights), 1, evaluate=False),
            *(Eq(z, mixed, evaluate=False) for z, mixed in zip(zeta, mixture, strict=True)),
        ]

    def support(self, v: Sequence[Expr]) -> Expr:
        """σ(v) is the largest v·point."""
        if all(entry.is_number for entry in v):
            return dot(v, self.maximiser(v))
        return Max(*(dot(v, point) for point in self.points))

    def maximiser(self, v: Sequence[Expr]) -> Sequence[Expr]:
        def gain(point: Sequence[Expr]) -> Expr:
            value = dot(v, point)
            return value if value.is_Rational else value.evalf(100)

        return max(self.points, key=gain)

    def support_rows(self, rows: Any) -> Any:
        import numpy as np

        best = np.full(rows.shape[0], -np.inf)
        for point in self.points:
            best = np.maximum(best, rows @ np.array(point, dtype=float))
        return best
