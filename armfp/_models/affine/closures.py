"""Arcs that can close completely, and the arcs that are useless to a rule because of them.

Suppose that the capacity of arc b falls to 0 at ζ*. Then x_b(ζ*) = 0. On a round set, an affine
function that is never negative and is 0 at ζ* has no freedom left: it is a multiple of c_b(ζ).
We say that such a flow is *tied* to the closure. A flow with two different ties is 0.
"""

from __future__ import annotations

from itertools import pairwise

import numpy as np
from scipy.sparse import coo_array, csr_array
from scipy.sparse.csgraph import connected_components

from armfp._base.arrays import BoolArray, IndexArray, SparseMatrix
from armfp._models.affine.instance import Instance

UNTIED = -1
_SMALL_TILT = 1e-3


class Closures:
    """The ways in which arcs can close. Arcs whose capacities are proportional share one.

    Attributes:
        rows: For each closure, the row F such that its arcs have capacity c⁰ (1 + F·ζ).
        points: For each closure, its ζ*.
        of_arc: The closure of each arc, or `UNTIED`.
    """

    def __init__(self, instance: Instance) -> None:
        self._instance = instance
        closing = np.flatnonzero(instance.can_close)
        if len(closing) and not _is_round_where_arcs_close(instance):
            closing = closing[:0]
        rows = csr_array(instance.moves[closing].multiply(1 / instance.nominal[closing, None]))
        _, first, closures = np.unique(_keys(rows), return_index=True, return_inverse=True)
        self.rows: SparseMatrix = rows[first]
        squared_lengths = self.rows.power(2).sum(axis=1)
        self.points: SparseMatrix = csr_array(self.rows.multiply(-1 / squared_lengths[:, None]))
        self.of_arc = np.full(instance.network.arc_count, UNTIED)
        self.of_arc[closing] = closures

    def usable_arcs(self, among: IndexArray) -> IndexArray:
        """Those of the arcs that a rule might use, by tests that are quick on any network."""
        instance = self._instance
        tails, heads = instance.network.merged_ends
        is_open = instance.network.open_arcs & (tails != heads) & (instance.sizes > 0)
        arcs = among[is_open[among]]
        while True:
            kept = self._lie_on_a_route(arcs) & self._can_be_matched(arcs)
            if kept.all():
                return arcs
            arcs = arcs[kept]

    def _lie_on_a_route(self, arcs: IndexArray) -> BoolArray:
        """An arc is of use only if the source can reach it, and it can reach the sink."""
        tails, heads = self._instance.ends(arcs)
        component = components(tails, heads, np.ones(len(tails), dtype=bool), "strong")
        with_source = component == component[heads[-1]]
        is_on_route = with_source[tails] & with_source[heads]
        return is_on_route[:-1] & is_on_route[-1]

    def _can_be_matched(self, arcs: IndexArray) -> BoolArray:
        """Each column of Y is conserved, so a tied arc's slope must find its way back.

        If no two closures share a factor, it can return only through untied arcs, in either
        direction, and forward through arcs with the same tie.
        """
        ties = self.of_arc[arcs]
        is_tied = ties != UNTIED
        share_factors = len(np.unique(self.rows.indices)) < self.rows.nnz
        if share_factors or not is_tied.any():
            return np.ones(len(arcs), dtype=bool)
        tails, heads = self._instance.ends(arcs)
        island = components(tails, heads, np.append(~is_tied, True), "weak").astype(np.int64)
        # Each closure has its own copy of the graph whose nodes are those islands.
        copies = island[np.stack([tails[:-1], heads[:-1]])] + len(island) * ties
        _, numbered = np.unique(copies.ravel(), return_inverse=True)
        starts, ends = numbered.reshape(2, -1)
        component = components(starts, ends, is_tied, "strong")
        return component[starts] == component[ends]


def _is_round_where_arcs_close(instance: Instance) -> bool:
    """Whether only one plane touches the set at each ζ*, as far as we can tell.

    That holds all over the ball. For an arc with a factor of its own, in a set that allows zeroing,
    it holds if tilting the direction toward a second factor raises σ. One side of ζ* is enough,
    since the flow is bounded both above and below.
    """
    region = instance.region
    if region.ball_radius is not None:
        return True
    if not (instance.has_own_factors and region.allows_zeroing and region.dimension > 1):
        return False

    def is_round(direction: float) -> bool:
        tilted = region.support({0: direction, 1: direction * _SMALL_TILT})
        return tilted > region.support({0: direction}) * (1 + 10 * region.accuracy)

    directions = -np.sign(instance.moves[instance.can_close].data)
    return all(map(is_round, np.unique(directions).tolist()))


def _keys(rows: SparseMatrix) -> list[str]:
    """A text for each row, which is the same for rows that differ only by rounding."""
    rows.sort_indices()
    entries = [f"{j}: {x:.12g}" for j, x in zip(rows.indices, rows.data, strict=True)]
    return [", ".join(entries[first:last]) for first, last in pairwise(rows.indptr)]


def components(tails: IndexArray, heads: IndexArray, chosen: BoolArray, kind: str) -> IndexArray:
    """The "strong" or "weak" component of each node, in the graph of the chosen arcs."""
    size = int(np.max([tails, heads])) + 1
    graph = coo_array((np.ones(chosen.sum()), (tails[chosen], heads[chosen])), shape=(size, size))
    _, component = connected_components(graph, connection=kind)
    return component
