"""The worst cut of a large network: cheap bounds first, then the methods that suit P and the set.

Each method works on the contracted network, and may leave the search unfinished. The next one then
starts from its bounds. The last, branch and bound, always ends. Probing costs a max flow for each
node near the cut, so it comes only before the slow methods.
"""

from __future__ import annotations

import math
from collections.abc import Callable

import numpy as np

from armfp._engines.flow import FloatFlow
from armfp._engines.threads import single_threaded
from armfp._models.adjustable.branching import branch_and_bound
from armfp._models.adjustable.contraction import ContractedNetwork, Residual, contract
from armfp._models.adjustable.corners import check_corners
from armfp._models.adjustable.every_cut import weigh_every_cut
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
_MAX_CORNERS = 250_000
# So many corners are checked in the time of a rough rule. A curved set needs few factors for that.
_FEW_CORNERS = 12_000
_FEW_FACTORS = 4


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
        self._probed: ContractedNetwork | None = None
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
        else:
            self._use_corners_and_rules()
        self._probe()
        self._use("every cut that is left", self._weigh_if_few)
        self._use("branch and bound", lambda contracted: branch_and_bound(search, contracted))

    def _use_tangents(self, own: OwnFactors) -> None:
        tangents = Tangents(self.search, own)
        self._residuals += tangents.flow_bounds()
        self._probe()
        self._use("mixed-integer program with tangent cuts", tangents.solve_programs)

    def _use_corners_and_rules(self) -> None:
        region = self.search.data.region
        if region.is_linear or region.dimension <= _FEW_FACTORS:
            self._use_corners(_FEW_CORNERS)
        if not self.search.finished and region.cone is not None:  # Then a rule is quick to find.
            self._use_rules()
        self._probe()
        self._use_corners(_MAX_CORNERS)
        if not self.search.finished and region.cone is None:
            self._descent.from_each_axis()
            self._probe()
            self._use_rules()

    def _use_corners(self, max_corners: int) -> None:
        def work(contracted: ContractedNetwork) -> None:
            if self._is_well_scaled(contracted) and not is_small(contracted.network):
                check_corners(self.search, contracted, max_corners)

        self._use("corners of a polytope round the set", work)

    def _use_rules(self) -> None:
        """Each rule contracts the network for the next, while that promises to halve the gap."""
        search = self.search
        ceiling = math.inf

        def work(contracted: ContractedNetwork) -> None:
            nonlocal ceiling
            bound = bound_by_rule(search, contracted)
            ceiling = bound.ceiling
            self._residuals.append(bound.residual)
            factors = np.flatnonzero(bound.slopes).tolist()
            self._descent.from_direction({factor: -bound.slopes[factor] for factor in factors})

        arcs = self._arcs_for_a_rule()
        while arcs:
            arcs_before, gap_before = arcs, search.upper - search.lower
            self._use("an affine rule", work)
            if self._arcs_for_a_rule():
                self._descent.from_each_axis()  # Perhaps the best cut so far is not the worst.
            arcs, gap = self._arcs_for_a_rule(), search.upper - search.lower
            can_do_better = gap < gap_before / 2 and ceiling > search.lower + gap / 2
            if not can_do_better and arcs > arcs_before / 2:
                return

    def _weigh_if_few(self, contracted: ContractedNetwork) -> None:
        if is_small(contracted.network) and self._is_well_scaled(contracted):
            weigh_every_cut(self.search, contracted)

    def _arcs_for_a_rule(self) -> int:
        """The size of the contracted network, or 0 if a rule would be of no use on it."""
        if self.search.finished or self.search.data.region.dimension > _MAX_RULE_FACTORS:
            return 0
        contracted = self._contract()
        if contracted is None or is_small(contracted.network):
            return 0
        return contracted.network.arc_count if self._is_well_scaled(contracted) else 0

    def _probe(self) -> None:
        if self.search.finished:
            return
        contracted = self._contract()
        if contracted is not None and contracted is not self._probed:
            self._contracted = self._probed = probe(self.search, contracted)

    def _use(self, method: str, work: Callable[[ContractedNetwork], None]) -> None:
        search = self.search
        if search.finished:
            return
        contracted = self._contract()
        if contracted is None:
            search.raise_lower(search.upper)
            return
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
