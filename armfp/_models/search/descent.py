"""A bad cut, found quickly and with no proof that it is the worst.

The method is alternating minimisation: take the worst ζ for a cut, then the minimum cut at that ζ,
and so on. Neither step raises the capacity, so it ends in a local minimum.
"""

from __future__ import annotations

import numpy as np

from armfp._engines.flow import FloatFlow
from armfp._models.capacities import FloatCapacities
from armfp._models.clock import STOPS, Clock, status_of
from armfp._models.cuts import Line, is_small
from armfp._models.search.answer import WorstCut, static_cut
from armfp._models.search.listing import list_cuts
from armfp._models.search.state import Search

METHOD = "bounds from max flows"
_MAX_AXES = 30


def good_cut(data: FloatCapacities, alpha: float, static: FloatFlow, clock: Clock) -> WorstCut:
    """The status `optimal` says only that the search was not stopped."""
    if alpha == 0:
        return static_cut(static)
    if is_small(data.network):
        return list_cuts(data, alpha, clock)
    search = Search(data, alpha, static, clock)
    try:
        with clock.deadline.in_force():
            descent = Descent(search)
            descent.from_cut(search.best)
            descent.from_each_axis()
    except STOPS as stop:
        return search.answer(METHOD, status_of(stop))
    return search.answer(METHOD)


class Descent:
    """Descents that offer their cuts to a search. One ends where it meets an earlier one."""

    def __init__(self, search: Search) -> None:
        self._search = search
        self._visited: set[tuple[int, ...]] = set()
        self._has_tried_the_axes = False

    def from_cut(self, line: Line) -> None:
        while line.arcs not in self._visited and not self._search.finished:
            self._visited.add(line.arcs)
            fall = self._search.fall(line.arcs)
            line = self._step(dict(zip(fall.indices.tolist(), fall.data.tolist(), strict=True)))

    def from_each_axis(self) -> None:
        """Start with one factor at its worst, each way that it can harm, if factors are few."""
        matrix = self._search.data.matrix
        if matrix.shape[1] > _MAX_AXES or self._has_tried_the_axes:
            return
        self._has_tried_the_axes = True
        for direction in (-1.0, 1.0):
            for factor in np.unique(matrix.indices[direction * matrix.data < 0]).tolist():
                self.from_direction({factor: direction})

    def from_direction(self, direction: dict[int, float]) -> None:
        """Start at the ζ that lies furthest in a direction, if there is one."""
        if not self._search.finished and np.isfinite(self._search.data.support(direction)):
            self.from_cut(self._step(direction))

    def _step(self, direction: dict[int, float]) -> Line:
        """The minimum cut at the ζ that lies furthest in a direction."""
        search = self._search
        search.report()
        zeta = search.data.maximiser(direction)
        return search.flow(search.data.at(search.alpha, zeta))[1]
