"""When to use the splitting method, its estimates as checked rules, and when to give up."""

from __future__ import annotations

import math
from collections.abc import Iterator

import numpy as np

from armfp._base.arrays import IndexArray
from armfp._models.affine.attempt import Attempt
from armfp._models.affine.check import check_rule
from armfp._models.affine.instance import Instance
from armfp._models.affine.splitting.admm import estimates
from armfp._models.affine.splitting.large_arcs import capacities_needed
from armfp._models.affine.splitting.repair import repaired
from armfp._models.affine.splitting.rows import Estimate, RowProgram
from armfp._models.affine.unknowns import whole_rule

MIN_ENTRIES = 1000  # A general solver is quick on fewer.
MAX_ENTRIES = 7_000_000
_LEAST_PATIENCE = 500
_STEPS_FOR_EACH_FACTOR = 200  # A general solver costs about as much as a third of these.
_LARGE = 100  # An arc is large if it always holds this many times the value.


def suits_splitting(instance: Instance, arcs: IndexArray, factors: IndexArray) -> bool:
    """Whether it can solve for these arcs and factors, and a general solver is not quicker."""
    entries = len(arcs) * len(np.intersect1d(factors, instance.factors_of(arcs)))
    return MIN_ENTRIES < entries <= MAX_ENTRIES and instance.region.cone is not None


def solve_by_splitting(
    instance: Instance, arcs: IndexArray, factors: IndexArray, unit: float
) -> Iterator[Attempt]:
    """Ever better rules in which these arcs follow these factors, until their gap stops closing.

    `unit` is a flow near the value. Other factors may move the arcs only if each arc has its own.
    """
    part = _Part(instance, arcs, factors, unit)
    lower, upper = 0.0, math.inf
    gap_to_beat, last_progress = math.inf, 0
    for steps, estimate in estimates(part.program):
        attempt = part.attempt(estimate)
        yield attempt
        lower = max(lower, attempt.verdict.value)
        upper = min(upper, attempt.upper, unit)
        if upper - lower < gap_to_beat:
            gap_to_beat, last_progress = (upper - lower) / 2, steps
        patience = min(3 * last_progress, _STEPS_FOR_EACH_FACTOR * part.program.followed)
        if steps > _LEAST_PATIENCE + patience:
            return


class _Part:
    """Some arcs and factors of an instance, as a `program` whose value is near 1."""

    def __init__(
        self, instance: Instance, arcs: IndexArray, factors: IndexArray, unit: float
    ) -> None:
        cone = instance.region.cone
        assert cone is not None
        self._instance = instance
        self._arcs = arcs
        self._factors = np.intersect1d(factors, instance.factors_of(arcs))
        self._unit = unit
        self._is_large = instance.robust[arcs] > _LARGE * unit

        moves = cone.scale * instance.moves[arcs]
        columns = [instance.nominal[arcs], moves[:, self._factors].toarray()]
        capacities = np.column_stack(columns) / unit
        followed = capacities.shape[1]
        if self._is_large.any():
            needed = capacities_needed(*instance.ends(arcs), capacities, self._is_large)
            capacities[self._is_large] = needed
        # An arc meets at most one unseen factor, so one column stands for them all.
        unseen = np.setdiff1d(moves.indices, self._factors)
        if len(unseen):
            slopes = np.where(self._is_large, 0, moves[:, unseen].sum(axis=1))
            capacities = np.column_stack([capacities, slopes / unit])
        self.program = RowProgram(instance.incidence(arcs), capacities, followed, cone)

    def attempt(self, estimate: Estimate) -> Attempt:
        instance, program, arcs, unit = self._instance, self.program, self._arcs, self._unit
        flows = unit * repaired(program, *instance.ends(arcs), estimate.flows[:, 1:])
        slopes = flows[:, 1 : program.followed] / program.cone.scale
        verdict = check_rule(
            whole_rule(instance, arcs, self._factors, flows[:, 0], slopes), instance
        )

        prices = np.zeros(instance.network.arc_count)
        if not estimate.multipliers[-1, 0] > 0:
            return Attempt(verdict, math.inf, prices)
        multipliers = program.feasible_multipliers(estimate)
        prices[arcs] = np.where(self._is_large, 0, multipliers[:, 0])
        return Attempt(verdict, unit * float(np.vdot(multipliers, program.capacities)), prices)
