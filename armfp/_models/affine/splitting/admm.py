"""The alternating direction method of multipliers, in the form of Douglas and Rachford.

Its state has a row for each slack. By Moreau's theorem, one projection splits a row into a
multiplier in the dual cone less a slack in K, at right angles to each other. The state then moves
by the difference between those slacks and the slacks of a conserved rule. Where that is 0, the
rule is optimal. See Boyd, Parikh, Chu, Peleato and Eckstein, "Distributed optimization and
statistical learning via the alternating direction method of multipliers" (2011).

The speed depends on the *penalty* ρ of each row, which weighs its slack against its multiplier.
The state holds multiplier/√ρ − slack × √ρ, and the penalties are balanced after each round.
"""

from __future__ import annotations

from collections.abc import Iterator

import numpy as np

from armfp._base.arrays import FloatArray
from armfp._base.deadline import current_deadline
from armfp._engines.anderson import Anderson
from armfp._models.affine.splitting.circulations import Circulations
from armfp._models.affine.splitting.rows import Estimate, RowProgram

_RELAXATION = 1.7
_LEAST_STEPS_IN_A_ROUND = 20
_GROWTH_IN_A_ROUND = 0.2
_PENALTY_RANGE = 100
_BIAS = 2  # Penalties of twice the balanced ones did best on road networks.


def estimates(program: RowProgram) -> Iterator[tuple[int, Estimate]]:
    """After each round, the number of steps so far and an estimate. It never ends by itself."""
    # A slack is about as large as its arc or the value, and a multiplier is about 1.
    nominal, slopes = program.capacities[:, 0], program.capacities[:, 1:]
    sizes = np.minimum(nominal + program.cone.support(slopes), 1)
    penalties = first_penalties = 1 / np.concatenate([sizes, sizes, [1]])
    slacks = multipliers = np.zeros((len(penalties), program.capacities.shape[1]))
    anderson = Anderson(slacks.size)
    steps = 0
    while True:
        length = max(int(_GROWTH_IN_A_ROUND * steps), _LEAST_STEPS_IN_A_ROUND)
        estimate, new_slacks = _round(program, penalties, slacks, multipliers, anderson, length)
        steps += length
        yield steps, estimate
        balanced = _balanced(penalties, new_slacks - slacks, estimate.multipliers - multipliers)
        balanced = balanced.clip(first_penalties / _PENALTY_RANGE, first_penalties * _PENALTY_RANGE)
        penalties = np.sqrt(penalties * balanced)  # Going only halfway keeps them from swinging.
        slacks, multipliers = new_slacks, estimate.multipliers


def _round(
    program: RowProgram,
    penalties: FloatArray,
    slacks: FloatArray,
    multipliers: FloatArray,
    anderson: Anderson,
    length: int,
) -> tuple[Estimate, FloatArray]:
    """Some steps with the same penalties. Returns the last estimate, and its slacks in K."""
    scales = np.sqrt(penalties)[:, None]
    circulations = Circulations(program, scales.ravel())
    state = multipliers / scales - slacks * scales
    anderson.forget()
    for _ in range(length):
        current_deadline().check()
        multipliers = program.cone.project(state)
        slacks = multipliers - state
        flows, guarantee, potentials = circulations.nearest(slacks + multipliers)
        change = circulations.slacks(flows, guarantee)
        change -= slacks
        change *= -_RELAXATION
        state = anderson.next_point(state, change)
    return Estimate(flows, potentials, multipliers * scales), slacks / scales


def _balanced(
    penalties: FloatArray, slack_moves: FloatArray, multiplier_moves: FloatArray
) -> FloatArray:
    """The penalties under which each slack and its multiplier would have moved equally far."""
    by_slack = np.linalg.norm(slack_moves, axis=1)
    by_multiplier = _BIAS * np.linalg.norm(multiplier_moves, axis=1)
    with np.errstate(divide="ignore", invalid="ignore"):
        ratios = by_multiplier / by_slack
    return np.where(np.isnan(ratios), penalties, ratios)
