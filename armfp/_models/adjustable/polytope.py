"""The corners of a polytope that is cut down one plane at a time.

This is the double description method of Motzkin, Raiffa, Thompson and Thrall (1953). A plane
removes the corners beyond it, and makes a new one on each edge that it crosses.
"""

from __future__ import annotations

import math
from itertools import combinations

import numpy as np

from armfp._base.arrays import BoolArray, FloatArray, IndexArray

_MAX_CORNERS_AFTER_A_CUT = 30_000  # A cut compares corners in pairs.
_WHOLE = 1e-11
_ON_THE_PLANE = 1e-13
_CORNERS_AT_A_TIME = 256


class TooManyCorners(Exception):
    """The polytope has outgrown its limit."""


class Polytope:
    """It starts as the points w with 0 ≤ w ≤ 1 and Σw ≤ `total`, and may have `max_corners`.

    Attributes:
        corners: A row for each corner. Where many planes meet, other points may be among them.
        lower_bounds: At each corner, a lower bound on some concave function. A new corner takes
            its bound from the two ends of its edge.
    """

    def __init__(self, dimension: int, total: float, max_corners: int) -> None:
        self._max_corners = max_corners
        if abs(total - round(total)) <= _WHOLE:
            total = round(total)
        self.corners = _budget_corners(dimension, min(total, dimension), max_corners)
        self.lower_bounds = np.full(len(self.corners), -np.inf)
        self._normals = np.vstack([np.ones(dimension), np.eye(dimension), -np.eye(dimension)])
        spends_all = self.corners.sum(axis=1) >= total - _WHOLE
        # For each corner and each plane, whether the one lies on the other.
        self._lies_on = np.column_stack([spends_all, self.corners == 1, self.corners == 0])

    def cut(self, normal: FloatArray, limit: float) -> bool:
        """Keep the part where normal·w ≤ limit. Returns whether any corner was removed."""
        excess = self.corners @ normal - limit
        rounding = _ON_THE_PLANE * (abs(normal).sum() + abs(limit))
        beyond, within = excess > rounding, excess < -rounding
        if not beyond.any() or beyond.all():  # Only rounding could cut the whole of it away.
            return False
        outer, inner = self._edges(np.flatnonzero(beyond), np.flatnonzero(within))
        share = excess[outer] / (excess[outer] - excess[inner])
        new_corners = (1 - share[:, None]) * self.corners[outer]
        new_corners += share[:, None] * self.corners[inner]
        new_bounds = (1 - share) * self.lower_bounds[outer] + share * self.lower_bounds[inner]
        on_old_planes = [self._lies_on[~beyond], self._lies_on[outer] & self._lies_on[inner]]
        on_new_plane = np.append(~within[~beyond], np.ones(len(outer), dtype=bool))

        self.corners = np.vstack([self.corners[~beyond], new_corners])
        self.lower_bounds = np.append(self.lower_bounds[~beyond], new_bounds)
        self._lies_on = np.column_stack([np.vstack(on_old_planes), on_new_plane])
        self._normals = np.vstack([self._normals, normal])
        return True

    def cannot_rise(self, coordinates: BoolArray) -> BoolArray:
        """A mask of the corners at which some plane stops each of these coordinates from rising."""
        stops = self._normals[:, coordinates] > 0
        return np.asarray(np.all(self._lies_on @ stops.astype(np.float32) > 0, axis=1))

    def _edges(self, outer: IndexArray, inner: IndexArray) -> tuple[IndexArray, IndexArray]:
        """The pairs of corners that share enough planes to be the two ends of an edge."""
        dimension = self.corners.shape[1]
        inner_planes = self._lies_on[inner].T.astype(np.float32)
        outer_ends, inner_ends = [], []
        count = len(inner)
        for first in range(0, len(outer), _CORNERS_AT_A_TIME):
            some = outer[first : first + _CORNERS_AT_A_TIME]
            shared_planes = self._lies_on[some] @ inner_planes
            rows, columns = np.nonzero(shared_planes >= dimension - 1)
            outer_ends.append(some[rows])
            inner_ends.append(inner[columns])
            count += len(rows)
            if count > min(self._max_corners, _MAX_CORNERS_AFTER_A_CUT):
                raise TooManyCorners
        return np.concatenate(outer_ends), np.concatenate(inner_ends)


def _budget_corners(dimension: int, total: float, max_corners: int) -> FloatArray:
    """A corner has some coordinates at 1. If they cannot be more, one other may hold the rest."""
    whole = math.floor(total)
    rest = total - whole
    count = sum(math.comb(dimension, ones) for ones in range(whole + 1))
    count += math.comb(dimension, whole) * (dimension - whole) if rest else 0
    if count > max_corners:
        raise TooManyCorners
    blocks = []
    for ones in range(whole + 1):
        positions = np.array(list(combinations(range(dimension), ones)), dtype=int)
        block = np.zeros((len(positions), dimension))
        np.put_along_axis(block, positions, 1, axis=1)
        blocks.append(block)
    if rest:
        rows, others = np.nonzero(blocks[-1] == 0)
        block = blocks[-1][rows]
        block[np.arange(len(rows)), others] = rest
        blocks.append(block)
    return np.vstack(blocks)
