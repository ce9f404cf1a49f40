"""The worst cut when there are few factors, by outer approximation of the set.

The max flow is concave in ζ, so over a polytope that contains Z it is least at a corner, and that
is a lower bound. If a corner's flow is too small, its minimum cut either is the worst so far, or
gives a plane that touches Z and cuts the corner off. Each cut is met at most once, so the search
ends. See Horst and Tuy, *Global Optimization*, on outer approximation for concave minimisation.

One max flow can clear a whole group of corners, if each arc gets its least capacity in the group.
A group that fails is split in two.
"""

from __future__ import annotations

import heapq
from dataclasses import dataclass
from itertools import count

import numpy as np
from scipy.sparse import csr_array, eye_array

from armfp._base.arrays import BoolArray, FloatArray, IndexArray, SparseMatrix
from armfp._engines.flow.batch import batch_size, capped_flows
from armfp._models.adjustable.contraction import ContractedNetwork
from armfp._models.adjustable.polytope import Polytope, TooManyCorners
from armfp._models.search.state import Search
from armfp._sets.region import Region

MAX_FACTORS = 64
_MAX_ENTRIES_AT_A_TIME = 1_000_000


def check_corners(search: Search, contracted: ContractedNetwork, max_corners: int) -> bool:
    """Whether it got to the end. It cannot if Z is unbounded, or if the corners get too many."""
    box = _box_round_the_set(search, contracted)
    if box is None:
        return False
    try:
        polytope = Polytope(len(box.sides), box.total, max_corners)
        return _CornerSearch(search, contracted, box, polytope).run()
    except TooManyCorners:
        return False


@dataclass(frozen=True)
class _Box:
    """The points ζ = `origin` + w @ `sides`, for w from 0 to 1. Within Z, Σw is at most `total`.

    Where `only_harms` is set, raising that coordinate of w raises no capacity.
    """

    origin: FloatArray
    sides: FloatArray
    total: float
    only_harms: BoolArray


def _box_round_the_set(search: Search, contracted: ContractedNetwork) -> _Box | None:
    """A box round Z, in the factors that move some arc; None if there is no such box."""
    region, moves = search.data.region, contracted.moves
    factors = np.unique(moves.indices)
    if not 0 < len(factors) <= MAX_FACTORS:
        return None
    # A factor that adds to every capacity does its harm by falling, so its axis is turned round.
    adds = np.isin(factors, moves.indices[moves.data > 0])
    takes = np.isin(factors, moves.indices[moves.data < 0])
    only_harms = adds != takes
    axes = eye_array(region.dimension, format="csr")[factors]
    axes.data = np.where(takes, 1.0, -1.0)
    far, near = region.support_rows(axes), -region.support_rows(-axes)
    if region.allows_zeroing:  # Then a factor that would help is at 0 in the worst case.
        near[only_harms] = 0
    # Under a small budget, a factor that harms both ways gets a side for each. That spares corners.
    is_mirrored = ~only_harms & _has_a_small_budget(region, axes, far)
    near[is_mirrored] = 0
    widths = far - near
    if not np.isfinite(widths).all():
        return None
    varies = widths > search.gap * np.maximum(abs(far), abs(near))
    if not varies.any():
        return None
    origin, sides = near @ axes, widths[varies, None] * axes[varies].toarray()
    # Σw is linear in ζ, so σ says how large it can be. For a budget, that is the whole set.
    diagonal = (sides / widths[varies, None] ** 2).sum(axis=0)
    furthest = region.support_rows(csr_array(diagonal[None, :]))[0]
    sides = np.vstack([sides, -sides[is_mirrored[varies]]])
    only_harms = np.pad(only_harms[varies], (0, len(sides) - varies.sum()))
    return _Box(origin, sides, furthest - diagonal @ origin, only_harms)


def _has_a_small_budget(region: Region, axes: SparseMatrix, reach: FloatArray) -> bool:
    """Whether Z is a polytope that ignores signs, and lets few factors reach far at once."""
    if not (region.is_linear and region.ignores_signs):
        return False
    together = region.support_rows(csr_array(axes.sum(axis=0)[None, :]))[0]
    return bool(together <= reach.sum() / 2)


class _CornerSearch:
    """At the point w of the box, the capacities are `at_origin` − w @ `drops`."""

    def __init__(
        self, search: Search, contracted: ContractedNetwork, box: _Box, polytope: Polytope
    ) -> None:
        self._search = search
        self._contracted = contracted
        self._only_harms = box.only_harms
        self._at_origin = contracted.nominal + contracted.moves @ box.origin
        self._drops = np.ascontiguousarray(-(contracted.moves @ box.sides.T).T)
        self._polytope = polytope

    def run(self) -> bool:
        """Whether every corner was cleared, which rounding may prevent."""
        self._keep_capacities_nonnegative()
        self._add_plane(self._contracted.mask_of(self._search.best.arcs))
        was_cut = True
        while was_cut and not self._search.finished:
            was_cut = self._clear_corners()
        matters = self._polytope.cannot_rise(self._only_harms)
        return self._search.can_prune(self._polytope.lower_bounds[matters].min())

    def _keep_capacities_nonnegative(self) -> None:
        """Outside Z a capacity may be negative, and the max flow is then not defined."""
        least_in_the_box = self._at_origin - self._drops.clip(min=0).sum(axis=0)
        suspects = np.flatnonzero(least_in_the_box < 0)
        for arc in suspects[np.argsort(least_in_the_box[suspects] / self._search.upper)]:
            self._search.report()
            drop = self._drops[:, arc]
            if (self._polytope.corners @ drop).max() > self._at_origin[arc]:
                self._polytope.cut(drop, self._at_origin[arc] - self._contracted.robust[arc])

    def _clear_corners(self) -> bool:
        """Bound the flow at every corner, lowest bound first, until the polytope must be cut.

        Returns whether it was.
        """
        search, network = self._search, self._contracted.network
        bounds = self._polytope.lower_bounds
        matters = self._polytope.cannot_rise(self._only_harms)
        serial = count()
        groups = self._first_groups(np.flatnonzero(matters & (bounds < search.threshold)))
        queue = [(-np.inf, next(serial), group) for group in groups]
        while queue:
            batch = [heapq.heappop(queue)[2] for _ in range(min(len(queue), batch_size(network)))]
            values, sides = capped_flows(network, self._least_capacities(batch), search.upper)
            members = np.concatenate(batch)
            bounds[members] = np.maximum(bounds[members], values.repeat(list(map(len, batch))))
            search.raise_lower(bounds[matters].min())
            for row in np.argsort(values):
                group, value = batch[row], values[row]
                if search.can_prune(value):
                    break
                crossing = self._contracted.crossing(sides[row])
                held = self._held(crossing, group)
                if held.min() < search.threshold:
                    self._contracted.offer(search, sides[row])
                    if self._add_plane(crossing):
                        return True
                if len(group) > 1:
                    for part in self._split(group, crossing):
                        heapq.heappush(queue, (value, next(serial), part))
        search.raise_lower(bounds[matters].min())
        return False

    def _held(self, crossing: BoolArray, corners: IndexArray) -> FloatArray:
        """What these arcs hold together at each of these corners."""
        drop = self._drops[:, crossing].sum(axis=1)
        return self._at_origin[crossing].sum() - self._polytope.corners[corners] @ drop

    def _add_plane(self, crossing: BoolArray) -> bool:
        """Cut the polytope where these arcs hold the least that they can within Z."""
        _, least = self._search.weigh((), self._contracted.arcs[crossing].tolist())
        drop = self._drops[:, crossing].sum(axis=1)
        return self._polytope.cut(drop, self._at_origin[crossing].sum() - least)

    def _first_groups(self, pending: IndexArray) -> list[IndexArray]:
        """Corners at which the best cut holds no more than its least would fail in any group.

        They go alone, the furthest out first. All the others make one group.
        """
        best_cut = self._contracted.mask_of(self._search.best.arcs)
        alone = self._held(best_cut, pending) <= self._search.upper * (1 + 1e-6)
        order = np.argsort(-(self._polytope.corners[pending[alone]] ** 2).sum(axis=1))
        groups = [*pending[alone][order, None], pending[~alone]]
        return [group for group in groups if len(group)]

    def _least_capacities(self, groups: list[IndexArray]) -> FloatArray:
        """A row for each group, with each arc's least capacity over the group's corners."""
        corners = self._polytope.corners
        greatest_drops = corners[[group[0] for group in groups]] @ self._drops
        step = max(_MAX_ENTRIES_AT_A_TIME // len(self._at_origin), 1)
        for row, group in enumerate(groups):
            for first in range(1, len(group), step):
                drops = corners[group[first : first + step]] @ self._drops
                greatest_drops[row] = np.maximum(greatest_drops[row], drops.max(axis=0))
        return np.maximum(self._at_origin - greatest_drops, 0)

    def _split(self, group: IndexArray, crossing: BoolArray) -> list[IndexArray]:
        """Halve a group that these arcs fail, again and again, until they would fail no part."""
        corners = self._polytope.corners[group].T.copy()  # numpy is quicker along long rows.
        drops = self._drops[:, crossing]
        capacities = self._at_origin[crossing, None] - drops.T @ corners
        margins = capacities.sum(axis=0) - self._search.upper
        sway = np.linalg.norm(drops, axis=1)
        parts, waiting = [], [np.arange(len(group))]
        while waiting:
            some = waiting.pop()
            shortfall = self._search.threshold - capacities.take(some, axis=1).min(axis=1).sum()
            if len(some) == 1 or (shortfall <= 0 and len(some) < len(group)):
                parts.append(group[some])
            elif shortfall * len(some) ** 0.5 > margins[some].sum():
                parts.extend(group[some, None])  # With such small margins, halves would fail too.
            else:
                is_high = _upper_half(corners.take(some, axis=1), sway)
                waiting += [some[is_high], some[~is_high]]
        return parts


def _upper_half(corners: FloatArray, sway: FloatArray) -> BoolArray:
    """A mask of the columns that are high in one coordinate: that whose range has most sway."""
    low, high = corners.min(axis=1), corners.max(axis=1)
    axis = ((high - low) * sway).argmax()
    middle = (low[axis] + high[axis]) / 2
    if middle >= high[axis]:  # The cut is the same at all of them.
        return np.arange(corners.shape[1]) == 0
    return corners[axis] > middle
