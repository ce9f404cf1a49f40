"""The worst cut of a large network: cheap bounds first, then the methods that suit P and the set.

Each method works on the contracted network, and may leave the search unfinished. The next one then
starts from its bounds. The last, branch and bound, always ends.
"""

from __future__ import annotations

import math
from collections.abc import Callable
from functools import cached_property

import numpy as np

from armfp._engines.flow import FloatFlow
from armfp._engines.threads import single_threaded
from armfp._models.adjustable.branching import branch_and_bound
from armfp._models.adjustable.contraction import ContractedNetwork, Residual, contract
from armfp._models.adjustable.corners import check_corners, count_corners
from armfp._models.adjustable.probing import probe
from armfp._models.adjustable.rule_bound import bound_by_rule
from armfp._models.adjustable.tangents import OwnFactors, Tangents, own_factors
from armfp._models.capacities import FloatCapacities
from armfp._models.clock import STOPS, Clock, status_of
from armfp._models.cuts import is_small
from armfp._models.search import descent
from armfp._models.search.answer import WorstCut
from armfp._models.search.state import Search

# If a capacity can move by more times the value than this, only branch and bound keeps its digits.
_MAX_MOVE = 1e4
_MAX_RULE_FACTORS = 200
_FEW_FACTORS = 4
_FEW_CORNERS = 3000  # So many are checked in about the time that a rough rule takes.


def search_cuts(data: FloatCapacities, alpha: float, static: FloatFlow, clock: Clock) -> WorstCut:
    strategy = _Strategy(Search(data, alpha, static, clock), static)
    try:
        with clock.deadline.in_force(), single_threaded():
            strategy.run()
    except STOPS as stop:
        return strategy.search.answer(strategy.method, status_of(stop))
    return strategy.search.answer(strategy.method)


class _Strategy:
    def __init__(self, search: Search, static: FloatFlow) -> None:
        self.search = search
        self._methods: list[str] = []
        self._descent = descent.Descent(search)
        self._residuals = [Residual(static.value, search.robust - static.flows, static.flows)]
        self._contracted: ContractedNetwork | None = None
        self._contracted_for: tuple[float, int] | None = None

    @property
    def method(self) -> str:
        """The methods that raised the lower bound, in order."""
        return ", then ".join(self._methods) or descent.METHOD

    def run(self) -> None:
        search, region = self.search, self.search.data.region
        self._descent.from_cut(search.best)
        if search.finished:
            return
        own = own_factors(search.data)
        if own is not None and region.has_tangents:
            self._use_tangents(own)
        elif not self._has_few_corners and region.cone is not None:
            self._use_rules()
            self._use_corners()
        else:
            self._use_corners()
            self._use_rules()
        self._use("branch and bound", lambda contracted: branch_and_bound(search, contracted))

    @cached_property
    def _has_few_corners(self) -> bool:
        region = self.search.data.region
        if not region.is_linear:
            return region.dimension <= _FEW_FACTORS
        contracted = self._contract()
        return contracted is None or count_corners(self.search, contracted) <= _FEW_CORNERS

    def _use_tangents(self, own: OwnFactors) -> None:
        tangents = Tangents(self.search, own)
        self._residuals += tangents.flow_bounds()
        self._use("mixed-integer program with tangent cuts", tangents.solve_programs)

    def _use_corners(self) -> None:
        def work(contracted: ContractedNetwork) -> None:
            inner_nodes = len(contracted.network.nodes) - 2
            has_few_cuts = is_small(contracted.network) and inner_nodes < contracted.moves.shape[1]
            if self._is_well_scaled(contracted) and not has_few_cuts:
                check_corners(self.search, contracted)

        self._use("corners of a polytope round the set", work, probing=not self._has_few_corners)

    def _use_rules(self) -> None:
        """Each rule contracts the network for the next, which is quicker and closer."""
        arcs_before = math.inf

        def work(contracted: ContractedNetwork) -> None:
            residual, slopes = bound_by_rule(self.search, contracted)
            self._residuals.append(residual)
            self._descent.from_direction({int(j): -slopes[j] for j in np.flatnonzero(slopes)})

        if self.search.data.region.dimension > _MAX_RULE_FACTORS:
            return
        while not self.search.finished and (contracted := self._contract()):
            network = contracted.network
            if is_small(network) or not self._is_well_scaled(contracted):
                return
            if network.arc_count > arcs_before / 2:
                return
            arcs_before = network.arc_count
            self._use("an affine rule", work, probing=self.search.data.region.cone is None)

    def _use(
        self, method: str, work: Callable[[ContractedNetwork], None], probing: bool = True
    ) -> None:
        """Probing costs a max flow for each node near the cut, which only a slow method repays."""
        search = self.search
        if search.finished:
            return
        contracted = self._contract()
        if contracted is None:
            search.raise_lower(search.upper)
            return
        if probing:
            contracted = self._contracted = probe(search, contracted)
        lower = search.lower
        try:
            work(contracted)
        finally:
            if (search.lower > lower or search.finished) and method not in self._methods:
                self._methods.append(method)

    def _contract(self) -> ContractedNetwork | None:
        """The contracted network, made again whenever a better cut or a new residual allows."""
        knowledge = (self.search.upper, len(self._residuals))
        if knowledge != self._contracted_for:
            self._contracted = contract(self.search, self._residuals)
            self._contracted_for = knowledge
        return self._contracted

    def _is_well_scaled(self, contracted: ContractedNetwork) -> bool:
        arcs = contracted.arcs[contracted.nominal < math.inf]
        largest_move = self.search.alpha * abs(self.search.data.losses[arcs]).max(initial=0)
        return bool(largest_move <= _MAX_MOVE * self.search.upper)
