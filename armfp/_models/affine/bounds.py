"""What is known so far about the affine value."""

from __future__ import annotations

import numpy as np
from scipy.sparse import csr_array

from armfp._engines.flow import FloatFlow
from armfp._models.affine.check import ACCURACY, WORST_ACCURACY, Verdict
from armfp._models.capacities import FloatCapacities
from armfp._models.clock import Clock
from armfp._models.rule import Rule

_GAIN_PER_VIOLATION = 10  # About how much value a rule can owe to missing its constraints.


class Bounds:
    """The best `rule` so far guarantees `lower`, and no rule guarantees more than `upper`.

    It begins as the static flow. No rule can take its place without passing the check.

    Attributes:
        tolerance: The share of `upper` by which the bounds may differ, and still `meet`.
        violation: The most by which the rule misses a constraint.
        programs: How many rules have been offered.
        prices: The shadow price of each arc, in the last program that was solved.
    """

    def __init__(
        self,
        data: FloatCapacities,
        static: FloatFlow,
        upper: float,
        clock: Clock,
        tolerance: float = ACCURACY,
    ) -> None:
        self.tolerance = tolerance
        no_slopes = csr_array((data.network.arc_count + 1, data.region.dimension))
        self.rule = Rule(np.append(static.flows, static.value), no_slopes)
        self.lower = float(static.value)
        self._cut = max(upper, self.lower)
        self._from_programs: list[float] = []
        self.violation = 0.0
        self.programs = 0
        self.prices = np.zeros(data.network.arc_count)
        self.clock = clock
        least_capacity = np.min(data.nominal[data.nominal > 0], initial=self.upper)
        self._as_good_as_zero = ACCURACY * float(least_capacity)

    @property
    def upper(self) -> float:
        """A program's bound is found in floating point. We drop one that a checked rule beats."""
        least_credible = (1 - WORST_ACCURACY) * self.lower
        credible = [bound for bound in self._from_programs if bound >= least_credible]
        return max(min([self._cut, *credible]), self.lower)

    @property
    def meet(self) -> bool:
        return self.are_within(self.tolerance)

    def are_within(self, share: float) -> bool:
        gap = self.upper - self.lower
        return gap <= share * self.upper or self.upper <= self._as_good_as_zero

    def offer(self, verdict: Verdict) -> None:
        """Keep a rule if it passes, and is the best once each rule's error is held against it."""
        self.programs += 1
        offered = verdict.value - _GAIN_PER_VIOLATION * verdict.violation
        best = self.lower - _GAIN_PER_VIOLATION * self.violation
        if verdict.passes and offered > max(best, self._as_good_as_zero):
            self.rule = verdict.rule
            self.lower = min(verdict.value, self._cut)
            self.violation = verdict.violation

    def limit_to(self, upper: float) -> None:
        self._from_programs.append(max(upper, 0))

    def report(self) -> None:
        """Pass on the bounds if they are still apart. Raises OutOfTime if no time remains."""
        if not self.meet:
            self.clock.report(self.lower, self.upper)
