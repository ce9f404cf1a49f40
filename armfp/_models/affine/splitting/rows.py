"""The affine program as rows that must lie in a cone.

Write the function f⁰ + F·ζ as the row (f⁰, F). The rows of the functions that are nonnegative on
the whole set form a cone K. Let X have the row (x⁰_a, Y_a) for each arc and last for the return
arc, and let C have the row (c⁰_a, αp_a) for each arc. The program of `program.py` becomes

    maximise g  subject to  AX = 0,  and each of these *slacks* lies in K:
        C_a − X_a,   X_a,   X_ts − (g, 0).

Each slack has a *multiplier* in the dual cone, which is the cone over the set.
"""

from __future__ import annotations

from dataclasses import dataclass
from functools import cached_property

import numpy as np
from scipy.sparse import eye_array, vstack

from armfp._base.arrays import FloatArray, SparseMatrix
from armfp._sets.symmetry.cone_over import ConeOver


@dataclass(frozen=True)
class Estimate:
    """An answer whose flows are conserved, but may miss the other constraints.

    Attributes:
        flows: X.
        potentials: The multipliers of AX = 0, with a row for each node.
        multipliers: A row for each slack, in the order above.
    """

    flows: FloatArray
    potentials: FloatArray
    multipliers: FloatArray


@dataclass(frozen=True, eq=False)
class RowProgram:
    """The program for a node–arc matrix A, in which the sink has no row.

    Attributes:
        capacities: C.
        followed: In how many columns X is free. One more stands for any unseen factors, and X is
            0 in that.
    """

    incidence: SparseMatrix
    capacities: FloatArray
    followed: int
    cone: ConeOver

    @property
    def arc_count(self) -> int:
        return len(self.capacities)

    @cached_property
    def signs(self) -> SparseMatrix:
        """The matrix G such that the slacks are GX, apart from C and g."""
        count = self.arc_count
        return vstack([-eye_array(count, count + 1), eye_array(count + 1)], format="csr")

    @cached_property
    def robust(self) -> FloatArray:
        """The least capacity of each arc."""
        return np.maximum(self.capacities[:, 0] - self.cone.support(-self.capacities[:, 1:]), 0)

    def feasible_multipliers(self, estimate: Estimate) -> FloatArray:
        """Multipliers z_a of the capacities, such that no rule guarantees more than Σ z_a·C_a.

        Let d_a be the fall in potential along an arc, and d that from the source to the sink. Flow
        is conserved, so d·X_ts = Σ d_a·X_a. If d = (1, ζ) for a ζ in the set, the left side is at
        least g. If z_a and z_a − d_a are in the dual cone, each term is at most z_a·C_a.
        """
        count, followed = self.arc_count, self.followed
        at_source = -self.incidence[:, [count]].toarray().ravel() > 0
        potentials = estimate.potentials[:, :followed].copy()
        potentials[at_source] = estimate.multipliers[-1, :followed]
        falls = (self.incidence.T @ potentials)[:count]
        multipliers = estimate.multipliers[:count].copy()
        multipliers[:, :followed] += self.cone.lift(multipliers[:, :followed] - falls)
        return multipliers / estimate.multipliers[-1, 0]
