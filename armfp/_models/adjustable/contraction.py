"""Shrinking a network to the part where a worse cut could still lie.

Given a flow, a cut's capacity is the flow's value plus all the residual room across the cut. So a
cut that beats the best one found crosses no arc whose room exceeds the gap between the two. Such
an arc's head follows its tail into the source side, and nodes that must follow each other become
one. This is reduced-cost fixing, as in integer programming.
"""

from __future__ import annotations

from dataclasses import dataclass, replace

import numpy as np
from scipy.sparse import coo_array, csr_array, diags_array
from scipy.sparse.csgraph import connected_components

from armfp._base.arrays import BoolArray, FloatArray, IndexArray, SparseMatrix
from armfp._base.network import Network
from armfp._base.numbers import Indices, as_indices
from armfp._models.search.state import Search


@dataclass(frozen=True)
class Residual:
    """Every cut holds at least `bound`, plus the `room` of each arc that leaves its source side,
    plus the `flow` of each arc that enters it.
    """

    bound: float
    room: FloatArray
    flow: FloatArray


@dataclass(frozen=True)
class ContractedNetwork:
    """A network with one source and one sink, whose finite cuts include all that beat the best.

    Attributes:
        nominal: c⁰ of each arc. It is infinite for an arc that no such cut crosses.
        robust: The least capacity of each arc.
        moves: αP, in which the row of an infinite arc is empty.
        arcs: The position of each arc in the whole network.
        group: The node here of each node of the whole network.
    """

    network: Network
    nominal: FloatArray
    robust: FloatArray
    moves: SparseMatrix
    arcs: IndexArray
    group: IndexArray

    def mask_of(self, arcs: Indices) -> BoolArray:
        """A mask of those arcs of the whole network that a cut here can cross."""
        return np.isin(self.arcs, arcs) & np.isfinite(self.nominal)

    def crossing(self, inside: BoolArray) -> BoolArray:
        """A mask of the arcs that leave the nodes of the mask `inside`."""
        tails, heads = self.network.merged_ends
        return inside[tails] & ~inside[heads]

    def offer(self, search: Search, inside: BoolArray) -> None:
        """Offer the cut whose source side is the mask `inside`, unless it is infinite."""
        crossing = self.crossing(inside)
        if np.isfinite(self.nominal[crossing]).all():
            search.offer(np.flatnonzero(inside[self.group]), self.arcs[crossing].tolist())

    def merged(self, group: IndexArray) -> ContractedNetwork | None:
        """The network with a node for each group; None if a source and a sink share one."""
        network = self.network
        source, sink = int(group[network.sources[0]]), int(group[network.sinks[0]])
        if source == sink:
            return None
        tails, heads = group[as_indices(network.tails)], group[as_indices(network.heads)]
        kept = network.open_arcs & (tails != heads) & (heads != source) & (tails != sink)
        names = [str(node) for node in range(group.max() + 1)]
        return ContractedNetwork(
            Network(names, tails[kept], heads[kept], self.nominal[kept], (source,), (sink,)),
            nominal=self.nominal[kept],
            robust=self.robust[kept],
            moves=self.moves[kept],
            arcs=self.arcs[kept],
            group=group[self.group],
        )

    def with_one_node_for(self, nodes: BoolArray) -> ContractedNetwork:
        """The network in which the nodes of a mask, with the source or the sink, are one."""
        smaller = self.merged(np.where(nodes, 0, np.cumsum(~nodes)))
        assert smaller is not None
        return smaller

    def merged_by_infinite_arcs(self) -> ContractedNetwork | None:
        """With the nodes merged that infinite arcs keep together; None if no cut is finite."""
        no_arcs = np.zeros(self.network.arc_count, dtype=bool)
        return self.merged(_groups(self.network, np.isinf(self.nominal), no_arcs))


def whole_network(search: Search) -> ContractedNetwork:
    data = search.data
    arcs, nodes = np.arange(data.network.arc_count), np.arange(len(data.network.nodes))
    moves = search.alpha * data.matrix
    return ContractedNetwork(data.network, data.nominal, search.robust, moves, arcs, nodes)


def contract(
    search: Search, contracted: ContractedNetwork, residuals: list[Residual]
) -> ContractedNetwork | None:
    """What these residuals on its arcs leave of a network, or None if no cut can beat the best."""
    network = contracted.network
    never_leaves = np.zeros(network.arc_count, dtype=bool)
    never_enters = np.zeros(network.arc_count, dtype=bool)
    for residual in residuals:
        gap = search.upper * (1 + search.gap) - residual.bound
        never_leaves |= network.open_arcs & (residual.room > gap)
        never_enters |= residual.flow > gap
    moves = diags_array(np.where(never_leaves, 0.0, 1.0)) @ contracted.moves
    moves.eliminate_zeros()
    with_infinite_arcs = replace(
        contracted,
        nominal=np.where(never_leaves, np.inf, contracted.nominal),
        robust=np.where(never_leaves, np.inf, contracted.robust),
        moves=csr_array(moves),
    )
    return with_infinite_arcs.merged(_groups(network, never_leaves, never_enters))


def _groups(network: Network, never_leaves: BoolArray, never_enters: BoolArray) -> IndexArray:
    """The strong components of "if this node is on the source side, so is that one"."""
    tails, heads = as_indices(network.tails), as_indices(network.heads)
    nodes = np.arange(len(network.nodes))
    sources, sinks = np.array(network.sources), np.array(network.sinks)
    implications = [
        (tails[never_leaves], heads[never_leaves]),
        (heads[never_enters], tails[never_enters]),
        # The sources are always on that side, so every node implies them.
        (nodes, np.full_like(nodes, sources[0])),
        (np.full_like(sources, sources[0]), sources),
        # The sinks never are, so they imply every node.
        (np.full_like(nodes, sinks[0]), nodes),
        (sinks, np.full_like(sinks, sinks[0])),
    ]
    premises, conclusions = (np.concatenate(ends) for ends in zip(*implications, strict=True))
    graph = coo_array((np.ones(len(premises)), (premises, conclusions)), shape=(len(nodes),) * 2)
    return connected_components(graph, connection="strong")[1]
