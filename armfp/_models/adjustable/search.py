"""The worst cut of a large network: cheap bounds first, then the methods that suit P and the set.

Each method works on the contracted network, and may leave the search unfinished. The next one then
starts from its bounds. The last, branch and bound on arcs, always ends. Probing costs a max flow
for each node near the cut, so it comes only before the slow methods.
"""

from __future__ import annotations

import math
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from functools import partial

from armfp._engines.flow import FloatFlow
from armfp._engines.threads import single_threaded
from armfp._models.adjustable.branching import branch_and_bound
from armfp._models.adjustable.contraction import (
    ContractedNetwork,
    Residual,
    contract,
    whole_network,
)
from armfp._models.adjustable.corners import check_corners
from armfp._models.adjustable.every_cut import weigh_every_cut
from armfp._models.adjustable.probing import probe
from armfp._models.adjustable.rule_tree import RuleTree
from armfp._models.adjustable.tangents import Tangents, own_factors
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

Method = Callable[[ContractedNetwork], object]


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
        self._contracted_for: float | None = None
        self._probed: ContractedNetwork | None = None

    @property
    def method(self) -> str:
        """The methods that raised the lower bound, in order."""
        return ", then ".join(self._methods) or descent.METHOD

    def run(self) -> None:
        search = self.search
        self._descent.from_cut(search.best)
        if search.finished:
            return
        for method in self._methods_to_try():
            contracted = self._contract()
            if contracted is None:
                search.raise_lower(search.upper)
            else:
                method(contracted)
            if search.finished:
                return

    def _methods_to_try(self) -> Iterator[Method]:
        search, region = self.search, self.search.data.region
        own = own_factors(search.data)
        if own is not None and region.has_tangents:
            tangents = Tangents(search, own)
            self._residuals += tangents.flow_bounds()
            if search.finished:
                return
            yield self._probe
            yield partial(self._use_tangents, tangents)
        else:
            if region.is_linear or region.dimension <= _FEW_FACTORS:
                yield partial(self._use_corners, max_corners=_FEW_CORNERS)
            if region.cone is None:  # Then a rule needs a general solver, and is slow to find.
                yield self._probe
                yield self._use_corners
                self._descent.from_each_axis()
            yield self._use_rules
        yield self._probe
        yield self._branch_on_arcs

    def _probe(self, contracted: ContractedNetwork) -> None:
        if contracted is not self._probed:
            self._contracted = self._probed = probe(self.search, contracted)

    def _use_tangents(self, tangents: Tangents, contracted: ContractedNetwork) -> None:
        with self._using("mixed-integer program with tangent cuts"):
            tangents.solve_programs(contracted)

    def _use_corners(self, contracted: ContractedNetwork, max_corners: int = _MAX_CORNERS) -> bool:
        """Whether that settled every cut of this network."""
        if not self._is_well_scaled(contracted):
            return False
        if is_small(contracted.network):
            with self._using("every cut that is left"):
                weigh_every_cut(self.search, contracted)
            return True
        with self._using("corners of a polytope round the set"):
            return check_corners(self.search, contracted, max_corners)

    def _use_rules(self, contracted: ContractedNetwork) -> None:
        if self.search.data.region.dimension > _MAX_RULE_FACTORS or is_small(contracted.network):
            self._use_corners(contracted)
        elif self._is_well_scaled(contracted):
            with self._using("affine rules"):
                RuleTree(self.search, self._descent, self._do_without_rules).run(contracted)

    def _do_without_rules(self, contracted: ContractedNetwork) -> None:
        contracted = probe(self.search, contracted)
        if not self._use_corners(contracted):
            self._branch_on_arcs(contracted)

    def _branch_on_arcs(self, contracted: ContractedNetwork) -> None:
        with self._using("branch and bound"):
            branch_and_bound(self.search, contracted)

    @contextmanager
    def _using(self, method: str) -> Iterator[None]:
        """Record a method if it raises the lower bound, ahead of any that it calls."""
        search = self.search
        lower, place = search.lower, len(self._methods)
        try:
            yield
        finally:
            if (search.lower > lower or search.finished) and method not in self._methods:
                self._methods.insert(place, method)

    def _contract(self) -> ContractedNetwork | None:
        """The contracted network, made again whenever a better cut allows."""
        if self.search.upper != self._contracted_for:
            self._contracted = contract(self.search, whole_network(self.search), self._residuals)
            self._contracted_for = self.search.upper
        return self._contracted

    def _is_well_scaled(self, contracted: ContractedNetwork) -> bool:
        arcs = contracted.arcs[contracted.nominal < math.inf]
        largest_move = self.search.alpha * abs(self.search.data.losses[arcs]).max(initial=0)
        return bool(largest_move <= _MAX_MOVE * self.search.upper)
