"""A rule that meets every constraint, from slopes Y that are conserved but may be too steep.

Once Y is chosen, each x⁰_a need only lie between σ(−Y_a) and c⁰_a − σ(Y_a − αp_a). So the best x⁰
is a max flow with lower bounds. If there is none, we shrink Y to θY. Since σ is convex, each bound
then moves at least the share 1 − θ of the way to that of the static model, which has a flow.
"""

from __future__ import annotations

import numpy as np

from armfp._base.arrays import FloatArray, IndexArray
from armfp._engines.flow.bounded import NoFlowFits, greatest_circulation
from armfp._models.affine.splitting.rows import RowProgram

# An arc that can close has no room to spare at any θ, so it is lent this share of the value.
_LEAST_ROOM = 1e-9
_MAX_TRIES = 20


def repaired(
    program: RowProgram, tails: IndexArray, heads: IndexArray, slopes: FloatArray
) -> FloatArray:
    """The rows (x⁰_a, θY_a), for the largest θ ≤ 1 that is found to fit. The return arc is last."""
    cone, capacities = program.cone, program.capacities
    lower = cone.support(-slopes)
    upper = capacities[:, 0] - cone.support(slopes[:-1] - capacities[:, 1:])
    robust = np.maximum(program.robust, _LEAST_ROOM)

    theta = float(_greatest_share(robust, lower[:-1] - upper).min())
    for _ in range(_MAX_TRIES):
        limits = np.append(theta * upper + (1 - theta) * robust, np.inf)
        try:
            base = greatest_circulation(tails, heads, theta * lower, limits)
        except NoFlowFits as failure:
            # Newton's method: go on to the θ at which just enough can leave these nodes.
            enters = failure.inside[heads] & ~failure.inside[tails]
            leaves = (failure.inside[tails] & ~failure.inside[heads])[:-1]
            excess = lower[enters].sum() - upper[leaves].sum()
            theta = min(theta, float(_greatest_share(robust[leaves].sum(), excess)))
        else:
            return np.column_stack([base, theta * slopes])
    return np.zeros((len(slopes), capacities.shape[1]))


def _greatest_share(room: FloatArray, excess: FloatArray) -> FloatArray:
    """The greatest θ ≤ 1 for which θ × excess ≤ (1 − θ) × room."""
    return room / (room + np.maximum(excess, 0))
