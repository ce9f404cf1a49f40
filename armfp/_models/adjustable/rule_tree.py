"""Branch and bound on nodes, with an affine rule for the bound.

Each rule contracts its network for the next. Where no rule can reach the best cut, several cuts
compete, each with its own worst ζ. The rule's shadow prices then mix those cuts, and show a node
on which they disagree. One branch merges it with the source, and the other with the sink.
"""

from __future__ import annotations

import heapq
import math
from collections.abc import Callable
from dataclasses import dataclass, field

import numpy as np

from armfp._base.arrays import FloatArray
from armfp._models.adjustable.contraction import ContractedNetwork, contract
from armfp._models.adjustable.every_cut import weigh_every_cut
from armfp._models.adjustable.rule_bound import bound_by_rule
from armfp._models.affine.check import ACCURACY
from armfp._models.cuts import is_small
from armfp._models.search.descent import Descent
from armfp._models.search.state import Search

MIN_FACTORS_TO_BRANCH = 8  # With fewer, it is quicker to check the corners round the set.
_LEAST_DOUBT = 1e-3


@dataclass(frozen=True, order=True)
class _Branch:
    """Each cut of `contracted` holds `bound` or more."""

    bound: float
    contracted: ContractedNetwork = field(compare=False)


class RuleTree:
    """`finish` searches a branch to its end, for which rules have proved to be of no use."""

    def __init__(
        self, search: Search, descent: Descent, finish: Callable[[ContractedNetwork], None]
    ) -> None:
        self._search = search
        self._descent = descent
        self._finish = finish

    def run(self, contracted: ContractedNetwork) -> None:
        """Explore the branch of the lowest bound first, so that the search's bound keeps rising."""
        search = self._search
        queue = [_Branch(search.lower, contracted)]
        while queue and not search.finished:
            branch = heapq.heappop(queue)
            search.raise_lower(branch.bound)
            with search.in_a_branch(elsewhere=queue[0].bound if queue else math.inf):
                children = [] if search.finished else self._explore(branch)
            for child in children:
                heapq.heappush(queue, child)
        search.raise_lower(search.upper)

    def _explore(self, branch: _Branch) -> list[_Branch]:
        """Bound a branch by a rule. Returns what is left of it."""
        search, before = self._search, branch.contracted
        if is_small(before.network):
            weigh_every_cut(search, before)
            return []
        rule = bound_by_rule(search, before, branch.bound)
        factors = np.flatnonzero(rule.slopes).tolist()
        self._descent.from_direction({factor: -rule.slopes[factor] for factor in factors})
        bound = max(branch.bound, rule.residual.bound)
        after = contract(search, before, [rule.residual])
        if after is None or search.can_prune(bound):
            return []
        if is_small(after.network):
            return [_Branch(bound, after)]
        self._descent.from_each_axis()  # Perhaps the best cut so far is not the worst.

        gap = search.upper - bound
        if gap <= ACCURACY * search.upper:  # Many cuts tie with the best, as far as a rule can see.
            return []
        falls_short = rule.ceiling < bound + gap / 2
        has_shrunk = after.network.arc_count <= before.network.arc_count / 2
        has_risen = gap < (search.upper - branch.bound) / 2
        if has_shrunk or (has_risen and not falls_short):
            return [_Branch(bound, after)]
        has_many_factors = search.data.region.dimension >= MIN_FACTORS_TO_BRANCH
        if falls_short and has_many_factors and len(after.network.nodes) > 2:
            node = _contested_node(after, rule.prices, search.upper)
            return [_Branch(bound, half) for half in _halves(after, node)]
        self._finish(after)
        return []


def _contested_node(contracted: ContractedNetwork, prices: FloatArray, value: float) -> int:
    """The inner node with most capacity on arcs that are neither in the cut nor out of it."""
    network = contracted.network
    shares = prices[contracted.arcs].clip(0, 1)
    doubts = (shares * (1 - shares) + _LEAST_DOUBT) * np.minimum(contracted.nominal, value)
    at_nodes = sum(np.bincount(ends, doubts, len(network.nodes)) for ends in network.merged_ends)
    inner = np.setdiff1d(np.arange(len(network.nodes)), [*network.sources, *network.sinks])
    return int(inner[np.asarray(at_nodes)[inner].argmax()])


def _halves(contracted: ContractedNetwork, node: int) -> list[ContractedNetwork]:
    """The networks with this node on either side, without one in which every cut is infinite."""
    network = contracted.network
    nodes = np.arange(len(network.nodes))
    ends = (network.sources[0], network.sinks[0])
    halves = [contracted.with_one_node_for(np.isin(nodes, [node, end])) for end in ends]
    merged = [half.merged_by_infinite_arcs() for half in halves]
    return [half for half in merged if half is not None]
