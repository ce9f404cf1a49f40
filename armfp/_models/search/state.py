"""What is known so far in a search: the worst cut found, and a bound on all the others."""

from __future__ import annotations

import math
from collections.abc import Iterator
from contextlib import contextmanager

import numpy as np
from scipy.sparse import csr_array

from armfp._base.arrays import FloatArray, SparseMatrix
from armfp._base.numbers import Indices
from armfp._engines.flow import FloatFlow, max_flow
from armfp._models.capacities import FloatCapacities
from armfp._models.clock import Clock
from armfp._models.cuts import Line
from armfp._models.search.answer import WorstCut, worst_capacity


class Search:
    """The value lies between `lower` and `upper`, and the cut `best` holds `upper`.

    Attributes:
        gap: The share of `upper` by which the two may differ in the end.
    """

    def __init__(
        self, data: FloatCapacities, alpha: float, static: FloatFlow, clock: Clock
    ) -> None:
        self.data = data
        self.alpha = alpha
        self.clock = clock
        self.robust = data.robust(alpha)
        self.gap = max(1e-9, 10 * data.region.accuracy)
        self.best, self.upper = self.weigh(static.source_side, static.cut_arcs)
        self.lower = min(static.value, self.upper)
        self._elsewhere = math.inf

    @property
    def finished(self) -> bool:
        return self.can_prune(self.lower)

    @property
    def threshold(self) -> float:
        """Only a cut that holds less than this improves on the best."""
        return self.upper * (1 - self.gap)

    def can_prune(self, bound: float) -> bool:
        return bound >= self.threshold

    def answer(self, method: str, status: str = "optimal") -> WorstCut:
        lower = self.upper if self.finished else self.lower
        return WorstCut(self.best, lower, self.upper, method, status)

    def raise_lower(self, bound: float) -> None:
        """Record a lower bound. Raises OutOfTime if the search must stop unfinished."""
        self.lower = max(self.lower, min(bound, self._elsewhere, self.upper))
        self.report()

    @contextmanager
    def in_a_branch(self, elsewhere: float) -> Iterator[None]:
        """In here, a bound is on some of the cuts. The others hold `elsewhere` or more."""
        self._elsewhere = elsewhere
        try:
            yield
        finally:
            self._elsewhere = math.inf

    def report(self) -> None:
        """Pass on the bounds. Raises OutOfTime if the search must stop unfinished."""
        if not self.finished:
            self.clock.report(self.lower, self.upper)

    def fall(self, arcs: Indices) -> SparseMatrix:
        """−Σ p over the arcs, as one sparse row."""
        rows = self.data.matrix[np.asarray(arcs, dtype=int)]
        factors, positions = np.unique(rows.indices, return_inverse=True)
        totals = -np.bincount(positions, rows.data, len(factors)).astype(float)
        return csr_array((totals, factors, [0, len(factors)]), shape=(1, rows.shape[1]))

    def weigh(self, side: Indices, arcs: list[int]) -> tuple[Line, float]:
        """The line of some arcs that fall together, and what they hold at their worst."""
        loss = float(self.data.region.support_rows(self.fall(arcs))[0])
        line = Line(float(self.data.nominal[arcs].sum()), loss, side, tuple(arcs))
        return line, max(float(worst_capacity(self.data, line, self.alpha)), 0.0)

    def offer(self, side: Indices, arcs: list[int]) -> Line:
        """Weigh a cut, and keep it if it is the worst so far."""
        line, capacity = self.weigh(side, arcs)
        if capacity < self.upper:
            self.best, self.upper = line, capacity
        return line

    def flow(self, capacities: FloatArray) -> tuple[FloatFlow, Line]:
        """A max flow on the whole network. Its cut is offered."""
        flow = max_flow(self.data.network, capacities)
        return flow, self.offer(flow.source_side, flow.cut_arcs)
