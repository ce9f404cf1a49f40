"""A polyhedron. The core's exact simplex method gives its support function."""

from collections.abc import Sequence

from sympy import Symbol

from armfp.plugin import Constraint, Parameter, UncertaintySet, dot


class Polyhedral(UncertaintySet):
    """Dζ ≤ d"""

    name = "polyhedral"
    D = Parameter("one row for each inequality, one column for each factor", axes=2)
    d = Parameter("the right-hand side of each inequality", axes=1)
    examples = (
        {"D": [[-1, 0], [0, -1], [1, 2]], "d": [1, 1, 2]},
        {"D": [[1], [-1]], "d": [2, 1]},
        {"D": [[-1, 0, 0], [0, -1, 0], [0, 0, -1], [1, 1, 2]], "d": [1, 2, 1, 3]},
    )

    @property
    def dimension(self) -> int:
        return len(self.D[0])

    def validate(self) -> None:
        if len(self.d) != len(self.D):
            raise ValueError(
                f"the shapes do not match: D has {len(self.D)} rows, but d has {len(self.d)} "
                "entries. Give d one entry for each row of D."
            )

    def constraints(self, zeta: Sequence[Symbol]) -> list[Constraint]:
        return [dot(row, zeta) <= limit for row, limit in zip(self.D, self.d, strict=True)]
