"""A lower bound on every cut from an affine rule, for more shared factors than corners allow.

At each ζ a rule is a flow, so no cut holds less than the rule guarantees. With shared factors the
best rule often reaches the worst cut. Even a rough one leaves most arcs more room, whatever ζ is,
than the gap that remains. That contracts the network to almost nothing.
"""

from __future__ import annotations

from contextlib import suppress
from dataclasses import dataclass, replace

import numpy as np

from armfp._base.arrays import FloatArray
from armfp._base.errors import SolverError
from armfp._engines.flow import max_flow
from armfp._models.adjustable.contraction import ContractedNetwork, Residual
from armfp._models.affine.bounds import Bounds
from armfp._models.affine.check import ACCURACY
from armfp._models.affine.information import Information
from armfp._models.affine.pattern import TooLarge
from armfp._models.affine.search import close_gap
from armfp._models.capacities import FloatCapacities
from armfp._models.search.state import Search
from armfp._problem.factors import Factors
from armfp._problem.problem import Problem, parts_of

_SHARE_OF_THE_GAP_LEFT = 0.02
_SMALL_BESIDE_THE_REST = 0.2


@dataclass(frozen=True)
class RuleBound:
    """What a rule shows about the cuts of a contracted network.

    Attributes:
        slopes: Q, which says how the rule's total follows each factor.
        ceiling: No rule guarantees more.
        prices: The shadow price of each arc of the whole network.
    """

    residual: Residual
    slopes: FloatArray
    ceiling: float
    prices: FloatArray


def bound_by_rule(search: Search, contracted: ContractedNetwork, known: float) -> RuleBound:
    """Raise the search's lower bound with a rule. Each cut here is known to hold `known`."""
    data = _capacities_of(search, contracted)
    network = contracted.network

    def certain() -> float:
        """The rule may miss each of its constraints by its violation, and a cut sums those."""
        return bounds.lower - bounds.violation * (network.arc_count + len(network.nodes))

    def record(_model: str, _lower: float, ceiling: float) -> None:
        """More digits are of no use once it is known that no rule will reach the best cut."""
        out_of_reach = 1 - ceiling / search.upper
        bounds.tolerance = max(bounds.tolerance, _SMALL_BESIDE_THE_REST * out_of_reach)
        search.raise_lower(certain())

    clock = search.clock.reporting_to(record)
    tolerance = ACCURACY
    if data.region.cone is not None:  # Only splitting finds a rough rule sooner than the best.
        tolerance = max(_SHARE_OF_THE_GAP_LEFT * (1 - known / search.upper), ACCURACY)
    bounds = Bounds(data, max_flow(network, contracted.robust), search.upper, clock, tolerance)
    cut = np.flatnonzero(contracted.mask_of(search.best.arcs)).tolist()
    zeta = data.dense(data.maximiser(data.fall_direction(cut)))
    with suppress(TooLarge, SolverError):
        if close_gap(data, Information(data.problem), bounds, cut, zeta) == "interrupted":
            raise KeyboardInterrupt
    search.raise_lower(certain())

    rule, support = bounds.rule, data.region.support_rows
    room = contracted.nominal - rule.x0 - support(rule.Y - contracted.moves)
    flow = rule.x0 - support(-rule.Y)
    prices = np.zeros(search.data.network.arc_count)
    prices[contracted.arcs] = bounds.prices
    return RuleBound(Residual(certain(), room, flow), rule.Q, bounds.upper, prices)


def _capacities_of(search: Search, contracted: ContractedNetwork) -> FloatCapacities:
    """The contracted network as a problem of its own, with αP for P."""
    moves = contracted.moves
    factors = Factors(moves.indptr, moves.indices, moves.data, moves.shape[1])
    parts = parts_of(search.data.problem)
    return FloatCapacities(
        Problem(replace(parts, network=contracted.network, factors=factors, alpha=1))
    )
