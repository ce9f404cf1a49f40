"""Capacities of a moderate size, which serve in the place of infinite or very large ones.

An arc can carry no more than can leave its head, or enter its tail. Large arcs that form circles
are taken as one node. They can take all its flow to one place and on from there, so they need
carry that flow at most twice. Hence no rule's value is lost, and upper bounds stay true.
"""

from __future__ import annotations

import numpy as np
from scipy.sparse import csr_array

from armfp._base.arrays import BoolArray, FloatArray, IndexArray
from armfp._models.affine.closures import components


def capacities_needed(
    tails: IndexArray, heads: IndexArray, rows: FloatArray, is_large: BoolArray
) -> FloatArray:
    """A row (c⁰, αp) for each large arc, from the `rows` of the others.

    The ends have the return arc last. No path from the source to the sink may be large throughout.
    """
    is_unknown = np.append(is_large, True)
    group = components(tails, heads, np.append(is_large, False), "strong")
    tails, heads = group[tails], group[heads]
    crosses = tails != heads
    rows = np.vstack([rows, np.zeros(rows.shape[1])])
    all_together = 2 * rows[~is_unknown].sum(axis=0)

    def settle(ends: IndexArray, other_ends: IndexArray) -> bool:
        """Bound each arc by the arcs that go on from its end, if those are all known."""
        ready = is_unknown & ~np.isin(ends, other_ends[crosses & is_unknown])
        onward = np.flatnonzero(crosses)
        places = (other_ends[onward], onward)
        at_group = csr_array((np.ones(len(onward)), places), shape=(len(group), len(rows)))
        sums = np.where(crosses[ready, None], 1, 2) * (at_group[ends[ready]] @ rows)
        rows[ready] = np.where(sums[:, :1] < all_together[0], sums, all_together)
        is_unknown[ready] = False
        return bool(ready.any())

    while is_unknown[:-1].any() and (settle(heads, tails) or settle(tails, heads)):
        pass
    rows[is_unknown] = all_together
    return rows[:-1][is_large]
