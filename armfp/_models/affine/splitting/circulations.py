"""The conserved rule whose slacks come nearest to some targets, in weighted least squares.

The columns of X part, and each is an electrical flow in the same network, where an arc's
resistance is the sum of its weights. So one factorised Laplacian serves for them all.
"""

from __future__ import annotations

import numpy as np
from scipy.sparse import diags_array
from scipy.sparse.linalg import splu

from armfp._base.arrays import FloatArray
from armfp._models.affine.splitting.rows import RowProgram


class Circulations:
    """Each slack and its target are multiplied by that slack's entry of `scales`."""

    def __init__(self, program: RowProgram, scales: FloatArray) -> None:
        self._program = program
        self._capacities = scales[: program.arc_count, None] * program.capacities
        self._scale_of_total = scales[-1]
        self._slacks_of_flows = diags_array(scales) @ program.signs
        conductances = diags_array(1 / (abs(program.signs).T @ scales**2))
        self._flows_of_slacks = (conductances @ self._slacks_of_flows.T).tocsr()
        self._flows_of_capacities = self._flows_of_slacks[:, : program.arc_count] @ self._capacities
        self._currents = (conductances @ program.incidence.T).tocsr()
        laplacian = (program.incidence @ self._currents).tocsc()
        self._laplacian = splu(laplacian, "MMD_AT_PLUS_A", 0, options={"SymmetricMode": True})

        # How the flows and the potentials follow when g rises by 1.
        self._flows_per_g = np.append(np.zeros(program.arc_count), 1)
        self._potentials_per_g = self._conserve(self._flows_per_g)

    def nearest(self, targets: FloatArray) -> tuple[FloatArray, float, FloatArray]:
        """The flows and the g that minimise ½‖slacks − targets‖² − g, and the potentials."""
        flows = self._flows_of_slacks @ targets
        flows -= self._flows_of_capacities
        flows[:, self._program.followed :] = 0
        potentials = self._conserve(flows)

        # At the minimum, the total's slack lies so far below its target that this balances −g.
        scale = self._scale_of_total
        surplus = flows[-1, 0] - targets[-1, 0] / scale + 1 / scale**2
        guarantee = surplus / (1 - self._flows_per_g[-1])
        flows[:, 0] += guarantee * self._flows_per_g
        potentials[:, 0] += guarantee * self._potentials_per_g
        return flows, guarantee, potentials

    def slacks(self, flows: FloatArray, guarantee: float) -> FloatArray:
        slacks = self._slacks_of_flows @ flows
        slacks[: self._program.arc_count] += self._capacities
        slacks[-1, 0] -= self._scale_of_total * guarantee
        return slacks

    def _conserve(self, flows: FloatArray) -> FloatArray:
        """Add the currents that make up the deficit of each node. Returns the potentials."""
        potentials = self._laplacian.solve(-(self._program.incidence @ flows))
        flows += self._currents @ potentials
        return potentials
