"""Linear and conic programs in floating point: HiGHS for the first, Clarabel for the rest."""

import math
from dataclasses import dataclass
from enum import Enum
from typing import Any

import numpy as np

from armfp._engines.cones import Cone
from armfp._errors import SolverError


class Outcome(Enum):
    OPTIMAL = "optimal"
    INFEASIBLE = "infeasible"
    UNBOUNDED = "unbounded"
    STOPPED = "stopped"


@dataclass(frozen=True)
class Solution:
    """`point` and `duals`, one for each row, mean something only when the outcome is optimal."""

    outcome: Outcome
    point: Any = None
    duals: Any = None


@dataclass(frozen=True)
class Program:
    """Maximise `objective`·x subject to `constants + matrix @ x` lying in the cones."""

    objective: Any
    constants: Any
    matrix: Any
    cones: list[tuple[Cone, int]]

    def solve(self, seconds: float = math.inf, tolerance: float = 1e-10) -> Solution:
        """Solve with the engine that suits the cones. The data should be scaled near 1."""
        if all(cone in (Cone.ZERO, Cone.NONNEGATIVE) for cone, _ in self.cones):
            return self._by_highs(seconds)
        return self._by_clarabel(seconds, tolerance)

    def _by_highs(self, seconds: float) -> Solution:
        from scipy.optimize import linprog

        kinds = np.array([cone is Cone.ZERO for cone, _ in self.cones], dtype=bool)
        equal = np.repeat(kinds, np.array([size for _, size in self.cones], dtype=int))
        matrix = -self.matrix.tocsr()
        for presolve in (True, False):  # Presolve cannot always tell infeasible from unbounded.
            answer = linprog(
                -self.objective,
                A_ub=matrix[~equal],
                b_ub=self.constants[~equal],
                A_eq=matrix[equal],
                b_eq=self.constants[equal],
                bounds=(None, None),
                options={
                    "time_limit": seconds,
                    "presolve": presolve,
                    "primal_feasibility_tolerance": 1e-9,
                    "dual_feasibility_tolerance": 1e-9,
                },
            )
            if answer.status in (0, 1, 3):
                break
        if answer.status == 0:
            duals = np.zeros(len(equal))
            duals[equal], duals[~equal] = -answer.eqlin.marginals, -answer.ineqlin.marginals
            return Solution(Outcome.OPTIMAL, answer.x, duals)
        outcomes = {1: Outcome.STOPPED, 2: Outcome.INFEASIBLE, 3: Outcome.UNBOUNDED}
        if answer.status not in outcomes:
            raise SolverError(f"HiGHS failed ({answer.message}). Rescale the data nearer to 1.")
        return Solution(outcomes[answer.status])

    def _by_clarabel(self, seconds: float, tolerance: float) -> Solution:
        import clarabel
        from scipy.sparse import csc_matrix

        kinds = {
            Cone.ZERO: clarabel.ZeroConeT,
            Cone.NONNEGATIVE: clarabel.NonnegativeConeT,
            Cone.LORENTZ: clarabel.SecondOrderConeT,
            Cone.SEMIDEFINITE: clarabel.PSDTriangleConeT,
        }
        settings = clarabel.DefaultSettings()
        settings.verbose = False
        settings.time_limit = seconds
        settings.tol_feas = settings.tol_gap_abs = settings.tol_gap_rel = tolerance
        settings.reduced_tol_feas = 1e-6
        settings.reduced_tol_gap_abs = settings.reduced_tol_gap_rel = 1e-6
        settings.chordal_decomposition_enable = False
        width = len(self.objective)
        answer = clarabel.DefaultSolver(
            csc_matrix((width, width)),
            -self.objective,
            csc_matrix(-self.matrix),
            self.constants,
            [kinds[cone](size) for cone, size in self.cones],
            settings,
        ).solve()
        status = str(answer.status).removeprefix("Almost")
        if status == "Solved":
            return Solution(Outcome.OPTIMAL, np.array(answer.x), np.array(answer.z))
        outcomes = {
            "PrimalInfeasible": Outcome.INFEASIBLE,
            "DualInfeasible": Outcome.UNBOUNDED,
            "MaxTime": Outcome.STOPPED,
        }
        if status not in outcomes:
            raise SolverError(
                f"Clarabel stopped with the status {status}. Check that the set is bounded and "
                "has a point strictly inside its cones, and rescale the data nearer to 1."
            )
        return Solution(outcomes[status])
