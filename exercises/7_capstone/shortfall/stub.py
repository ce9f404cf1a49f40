"""Write a plugin."""

from collections.abc import Sequence

from sympy import Expr

import armfp
from armfp.plugin import Constraint, Parameter, UncertaintySet


class Shortfall(UncertaintySet):
    """ζ ≤ 0, Σ ζ ≥ −total"""

    name = "shortfall"
    total = Parameter("how far the factors may fall, all together", default=1)
    examples = ({"total": 1}, {"total": "5/2"})

    def validate(self) -> None:
        if self.total < 0:
            raise ValueError("total is negative, which leaves no ζ at all. Give 0 or more.")

    def constraints(self, zeta: Sequence[Expr]) -> list[Constraint]:
        """Task 1. The inequalities that define the set."""
        raise NotImplementedError

    def support(self, v: Sequence[Expr]) -> Expr:
        """Task 2. The largest v·ζ over the set."""
        raise NotImplementedError

    def maximiser(self, v: Sequence[Expr]) -> list[Expr]:
        """Task 3. A point of the set at which v·ζ is largest."""
        raise NotImplementedError


@armfp.hookimpl
def armfp_uncertainty_sets() -> list[type[UncertaintySet]]:
    """Task 4. The sets that this plugin adds."""
    raise NotImplementedError
