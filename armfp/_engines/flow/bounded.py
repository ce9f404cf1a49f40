"""Maximum flow when each arc has a lower bound too, by two ordinary max flows.

The first finds a flow within the bounds, and the second adds all that it can to that. See Ahuja,
Magnanti and Orlin, *Network Flows* (1993), on flows with lower bounds.
"""

from __future__ import annotations

import numpy as np

from armfp._base.arrays import BoolArray, FloatArray, IndexArray
from armfp._base.network import Network
from armfp._engines.flow.answer import FloatFlow
from armfp._engines.flow.scaled import scaled_flow

_ROUNDING = 1e-10


class NoFlowFits(Exception):
    """More must enter the nodes of the mask `inside` than can leave them (Hoffman's condition)."""

    def __init__(self, inside: BoolArray) -> None:
        super().__init__()
        self.inside = inside


def greatest_circulation(
    tails: IndexArray, heads: IndexArray, lower: FloatArray, upper: FloatArray
) -> FloatArray:
    """The circulation within the bounds that has the most flow on the last arc.

    That is the return arc, and it must be the only arc with an infinite upper bound.
    """
    flows = _any_circulation(tails, heads, lower, upper)
    room = np.append((upper - flows)[:-1], (flows - lower)[:-1])
    residual_tails = np.append(tails[:-1], heads[:-1])
    residual_heads = np.append(heads[:-1], tails[:-1])
    more = _max_flow(residual_tails, residual_heads, room, int(heads[-1]), int(tails[-1]))
    added, taken_back = more.flows.reshape(2, -1)
    return flows + np.append(added - taken_back, more.value)


def _any_circulation(
    tails: IndexArray, heads: IndexArray, lower: FloatArray, upper: FloatArray
) -> FloatArray:
    """Give each arc its lower bound, and move what that leaves at the nodes to where it is due."""
    count = int(max(tails.max(), heads.max())) + 1
    surpluses = np.bincount(heads, lower, count) - np.bincount(tails, lower, count)
    givers, takers = np.flatnonzero(surpluses > 0), np.flatnonzero(surpluses < 0)
    source, sink = count, count + 1
    moved = _max_flow(
        np.concatenate([tails, np.full_like(givers, source), takers]),
        np.concatenate([heads, givers, np.full_like(takers, sink)]),
        np.concatenate([upper - lower, surpluses[givers], -surpluses[takers]]),
        source,
        sink,
    )
    if moved.value < surpluses[givers].sum() - _ROUNDING * lower.max():
        raise NoFlowFits(np.isin(np.arange(count), moved.source_side))
    return lower + moved.flows[: len(lower)]


def _max_flow(
    tails: IndexArray, heads: IndexArray, capacities: FloatArray, source: int, sink: int
) -> FloatFlow:
    names = [""] * (max(tails.max(), heads.max(), source, sink) + 1)
    network = Network(names, tails, heads, capacities, (source,), (sink,))
    return scaled_flow(network, np.maximum(capacities, 0))
