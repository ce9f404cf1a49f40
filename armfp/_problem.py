"""A network together with the uncertainty of its capacities."""

from __future__ import annotations

import copy
from typing import TYPE_CHECKING

from armfp._errors import InputError
from armfp._numbers import Number, NumberError, read_number

if TYPE_CHECKING:
    from armfp._factors import Factors
    from armfp._network import Network
    from armfp._sets.base import UncertaintySet


class Problem:
    """A maximum flow problem whose capacities are c(ζ) = c⁰ + α P ζ, for some ζ in a set Z.

    Make one with `load`, `from_networkx` or `from_arrays`; the constructor is private.
    A problem never changes.
    """

    def __init__(
        self,
        network: Network,
        factors: Factors,
        uncertainty: UncertaintySet,
        alpha: object = 1,
        name: str = "problem",
    ) -> None:
        from armfp._sets.region import Region

        self._network = network
        self._factors = factors
        self._region = Region(uncertainty, factors.dimension)
        self._alpha = _read_alpha(alpha)
        self._name = name
        self._region.require_nonempty()

    @property
    def name(self) -> str:
        """The problem's file or bundled name."""
        return self._name

    @property
    def nodes(self) -> list[str]:
        """The names of the nodes."""
        return list(self._network.nodes)

    @property
    def arcs(self) -> list[tuple[str, str]]:
        """Each arc's two ends, in input order. An undirected edge is two arcs in a row."""
        return [self._network.ends(arc) for arc in range(self._network.arc_count)]

    @property
    def sources(self) -> list[str]:
        """The nodes where flow starts."""
        return [self._network.nodes[node] for node in self._network.sources]

    @property
    def sinks(self) -> list[str]:
        """The nodes where flow ends."""
        return [self._network.nodes[node] for node in self._network.sinks]

    @property
    def uncertainty(self) -> UncertaintySet:
        """The set Z."""
        return self._region.uncertainty

    @property
    def dimension(self) -> int:
        """The number of factors: the length of ζ."""
        return self._factors.dimension

    @property
    def alpha(self) -> float:
        """The scale α of the uncertainty."""
        return float(self._alpha)

    def with_alpha(self, alpha: object) -> Problem:
        """The same problem at another α: a number, or text such as "1/3"."""
        other = copy.copy(self)
        other._alpha = _read_alpha(alpha)
        return other

    def __repr__(self) -> str:
        network = self._network
        return (
            f"<Problem {self._name}: {len(network.nodes)} nodes, {network.arc_count} arcs, "
            f"{self.uncertainty.name} set, alpha = {self.alpha:g}>"
        )


def _read_alpha(value: object) -> Number:
    try:
        alpha = read_number(value)
    except NumberError as error:
        raise InputError(f"alpha {error}. Give a number such as 0.5.") from error
    if not 0 <= float(alpha) < float("inf"):
        raise InputError(f"alpha is {value}, but it cannot be negative or infinite. Try 0.5.")
    return alpha
