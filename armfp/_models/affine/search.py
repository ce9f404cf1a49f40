"""Finding the best rule without solving the whole program, where that can be avoided.

The affine value lies between the static value and the capacity of any cut at its worst. A rule
that uses only some arcs, or follows only some factors, raises the lower bound, and often reaches
the cut. So we try the few arcs that some maximum flows use before we try them all.

If each arc has a factor of its own, we also begin with few factors. The shadow prices of a program
show which others are worth adding, and bound what they could bring. This is column generation
(Desrosiers and Lübbecke, "A primer in column generation", 2005), in the columns of Y.

A large program goes to `splitting` if its set allows, and any other to a general solver.
"""

from __future__ import annotations

import math
from collections.abc import Iterator, Sequence

import numpy as np

from armfp._base.arrays import FloatArray, IndexArray
from armfp._engines.flow import max_flow
from armfp._engines.threads import single_threaded
from armfp._models.affine.attempt import Attempt, solve_pattern
from armfp._models.affine.bounds import Bounds
from armfp._models.affine.check import ACCURACY, WORST_ACCURACY
from armfp._models.affine.closures import UNTIED, Closures
from armfp._models.affine.information import Information
from armfp._models.affine.instance import Instance
from armfp._models.affine.pattern import TooLarge
from armfp._models.affine.splitting.solve import solve_by_splitting, suits_splitting
from armfp._models.affine.ties import with_ties
from armfp._models.capacities import FloatCapacities
from armfp._models.clock import STOPS, status_of

MAX_ENTRIES_SOLVED_WHOLE = 600
MAX_BUSY_SHARE = 0.4
_SHARE_LEFT_ELSEWHERE = 0.8
_SIGNIFICANT_SHARE = 1e-3
_FAR_LESS = 0.1
_FINER_UNIT = 0.1
_NEGLIGIBLE = 0.1 * ACCURACY


def close_gap(
    data: FloatCapacities,
    information: Information,
    bounds: Bounds,
    cut: Sequence[int],
    zeta: FloatArray,
) -> str:
    """Bring the bounds together, and return the status. The `cut` is weak at `zeta`."""
    try:
        bounds.report()
        if not bounds.meet:
            with bounds.clock.deadline.in_force(), single_threaded():
                Search(Instance.of(data), information, bounds).run(np.array(cut, dtype=int), zeta)
    except STOPS as stop:
        return status_of(stop)
    except TooLarge:
        if not bounds.programs:
            raise
        return "size-limit"
    return "optimal" if bounds.are_within(WORST_ACCURACY) else "inaccurate"


class Search:
    """Solves programs, from small to large, and records what each shows in the `bounds`."""

    def __init__(self, instance: Instance, information: Information, bounds: Bounds) -> None:
        self.instance = instance
        self.information = information
        self.bounds = bounds
        self.closures = Closures(instance)
        self.usable = self.closures.usable_arcs(np.arange(instance.network.arc_count))
        # A linear program needs no interior, so it can do without ties.
        self._is_tied = (self.closures.of_arc != UNTIED) & (not instance.region.is_linear)

    def run(self, cut: IndexArray, zeta: FloatArray) -> None:
        """Begin with the arcs and the factors near a weak cut, if the whole program is large."""
        instance, bounds = self.instance, self.bounds
        factors = self._factors_that_matter(self.usable)
        if len(self.usable) * len(factors) > MAX_ENTRIES_SOLVED_WHOLE:
            busy = self.closures.usable_arcs(_busy_arcs(instance, cut, zeta))
            if instance.has_own_factors:
                tied = busy[self._is_tied[busy]]
                factors = instance.factors_of(np.union1d(cut, tied))
            if self._is_worth_trying(busy, factors):
                factors = self._generate_columns(busy, factors)

        # A program is accurate only beside its unit, the upper bound. If that falls far, repeat.
        unit = math.inf
        while not bounds.meet and bounds.upper < _FINER_UNIT * unit:
            unit = bounds.upper
            factors = self._generate_columns(self.usable, factors)

    def _is_worth_trying(self, busy: IndexArray, factors: IndexArray) -> bool:
        """Splitting takes more steps on few arcs, where room is short, so it must save more."""
        splits_all = not self.instance.has_own_factors and self._can_split(self.usable, factors)
        share = MAX_BUSY_SHARE / 2 if splits_all else MAX_BUSY_SHARE
        return len(busy) <= share * len(self.usable)

    def _factors_that_matter(self, arcs: IndexArray) -> IndexArray:
        """A factor that moves none of the arcs is idle, unless it tells about one that does."""
        if self.instance.has_own_factors and self.instance.region.allows_zeroing:
            return self.instance.factors_of(arcs)
        return np.arange(self.instance.region.dimension)

    def _generate_columns(self, arcs: IndexArray, factors: IndexArray) -> IndexArray:
        """Solve on these arcs with more and more factors. Returns the last factors."""
        candidates = self.information.seen_among(self._factors_that_matter(arcs))
        while not self.bounds.meet:
            unseen = np.setdiff1d(candidates, factors)
            gains = self._solve(arcs, factors, unseen)
            if gains.sum() <= _NEGLIGIBLE * self.bounds.upper:
                break
            factors = np.union1d(factors, unseen[self._worth_adding(arcs, factors, gains)])
        return factors

    def _solve(self, arcs: IndexArray, factors: IndexArray, unseen: IndexArray) -> FloatArray:
        """Solve one program. Returns the most that following each unseen factor could add."""
        bounds = self.bounds
        no_prices = np.zeros(self.instance.network.arc_count)
        gains = self._gains(arcs, no_prices)[unseen]
        for attempt in self._attempts(arcs, factors, gains.sum()):
            gains = self._gains(arcs, attempt.prices)[unseen]
            bounds.offer(attempt.verdict)
            bounds.prices = attempt.prices
            self._bound(arcs, attempt.upper + gains.sum())
            if bounds.meet or self._is_close_enough(attempt):
                break
            if self._needs_more_arcs(arcs, factors, attempt.upper + gains.sum()):
                return np.zeros_like(gains)
        return gains

    def _attempts(self, arcs: IndexArray, factors: IndexArray, gain: float) -> Iterator[Attempt]:
        """Ever closer answers: by splitting if that suits, and then by a general solver."""
        instance = self.instance
        if self._can_split(arcs, factors):
            yield from solve_by_splitting(instance, arcs, factors, self.bounds.upper)
        pattern = self.information.pattern(arcs, factors)
        if self._is_tied.any():
            pattern = with_ties(instance, self.closures, pattern)
        if len(pattern.arcs):
            yield from solve_pattern(instance, pattern, self.bounds.upper)
        else:
            self._bound(arcs, gain)

    def _can_split(self, arcs: IndexArray, factors: IndexArray) -> bool:
        all_are_free = self.information.is_full and not self._is_tied[arcs].any()
        return all_are_free and suits_splitting(self.instance, arcs, factors)

    def _is_close_enough(self, attempt: Attempt) -> bool:
        """More digits are of no use while a larger program promises far more."""
        doubt = attempt.upper - attempt.verdict.value
        promise = self.bounds.upper - attempt.upper
        return attempt.verdict.passes and doubt < _FAR_LESS * promise

    def _needs_more_arcs(self, arcs: IndexArray, factors: IndexArray, upper: float) -> bool:
        """Whether rules on these arcs are known to fall short, and we can afford all the arcs."""
        falls_short = upper < (1 - self.bounds.tolerance) * self.bounds.upper
        return (
            falls_short and len(arcs) < len(self.usable) and self._can_split(self.usable, factors)
        )

    def _worth_adding(self, arcs: IndexArray, factors: IndexArray, gains: FloatArray) -> IndexArray:
        """The positions of the greatest gains. Adding many at a time keeps the rounds few.

        Splitting takes time in proportion to the factors, so it can afford more than a solver can.
        """
        count = len(factors) // 2
        if self._can_split(arcs, factors):
            count = 2 * len(factors)
            if len(gains) <= 3 * count:
                return np.arange(len(gains))
        significant = int(np.count_nonzero(gains > _SIGNIFICANT_SHARE * gains.max()))
        best = np.argsort(-gains, kind="stable")[: max(significant, count, 1)]
        return best[gains[best] > 0]

    def _bound(self, arcs: IndexArray, upper: float) -> None:
        """Record a bound on the rules that use these arcs. It holds for all if these are all."""
        if len(arcs) == len(self.usable):
            self.bounds.limit_to(upper)
        self.bounds.report()

    def _gains(self, arcs: IndexArray, prices: FloatArray) -> FloatArray:
        """For each factor, a bound on what the rule could gain by following it.

        Following a factor is no better than having it fixed at 0. That raises a capacity by at
        most its loss, and each unit of that is worth at most the arc's shadow price.
        """
        instance = self.instance
        if not (instance.has_own_factors and instance.region.allows_zeroing):
            return np.full(instance.region.dimension, math.inf)
        by_arc = prices[arcs].clip(min=0) * instance.losses[arcs]
        by_arc[self._is_tied[arcs]] = math.inf  # It was left out, so it has no price.
        entries = instance.moves[arcs].tocoo()
        gains = np.zeros(instance.region.dimension)
        np.add.at(gains, entries.col, by_arc[entries.row])
        return gains


def _busy_arcs(instance: Instance, cut: IndexArray, zeta: FloatArray) -> IndexArray:
    """The arcs of a few telling maximum flows. On a large network they are often all we need."""
    at_worst = instance.capacities_at(zeta)
    with_cut_relieved = instance.robust.copy()
    with_cut_relieved[cut] = np.maximum(instance.nominal, at_worst)[cut]
    with_room_elsewhere = _SHARE_LEFT_ELSEWHERE * at_worst
    with_room_elsewhere[cut] = at_worst[cut]
    cases = (instance.robust, at_worst, with_cut_relieved, with_room_elsewhere)
    return np.flatnonzero(sum(max_flow(instance.network, each).flows for each in cases))
