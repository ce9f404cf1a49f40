"""The cone over a set, {(t, tζ) : t ≥ 0, ζ ∈ Z}, for the sets where it has a quick projection.

It is the dual of the cone of rows (f⁰, F) for which f⁰ + F·ζ is nonnegative on the whole of Z.
Each method takes an array, and works on all its rows at once.
"""

from __future__ import annotations

import math
from abc import ABC, abstractmethod
from dataclasses import dataclass

import numpy as np

from armfp._base.arrays import FloatArray

_ROUNDING = 1e-14


@dataclass(frozen=True)
class ConeOver(ABC):
    """The cone over a set whose factors reach up to 1.

    The true set is `scale` times that one. The scale is negative if the factors only fall.
    """

    scale: float

    @abstractmethod
    def support(self, v: FloatArray) -> FloatArray:
        """σ(v)."""

    @abstractmethod
    def project(self, rows: FloatArray) -> FloatArray:
        """The nearest points of the cone."""

    @abstractmethod
    def lift(self, rows: FloatArray) -> FloatArray:
        """Small points of the cone, which bring the rows into it when added to them."""


@dataclass(frozen=True)
class ConeOverBall(ConeOver):
    """The second-order cone: (t, v) with ‖v‖₂ ≤ t."""

    def support(self, v: FloatArray) -> FloatArray:
        return np.sqrt(np.einsum("ij,ij->i", v, v))

    def project(self, rows: FloatArray) -> FloatArray:
        heights, lengths = rows[:, 0], self.support(rows[:, 1:])
        halfway = np.maximum((heights + lengths) / 2, 0)
        shares = np.divide(halfway, lengths, out=np.ones(len(rows)), where=lengths > halfway)
        nearest = rows * shares[:, None]
        nearest[:, 0] = np.maximum(heights, halfway)
        return nearest

    def lift(self, rows: FloatArray) -> FloatArray:
        return _only_heights(rows, self.support(rows[:, 1:]))


@dataclass(frozen=True)
class ConeOverBudget(ConeOver):
    """(t, v) with |vᵢ| ≤ t and Σ|vᵢ| ≤ Γt. If it `is_one_sided`, then v ≥ 0 too."""

    gamma: float
    is_one_sided: bool

    def support(self, v: FloatArray) -> FloatArray:
        shares = np.clip(self.gamma - np.arange(v.shape[1]), 0, 1)
        return _descending(self._sizes(v)) @ shares

    def project(self, rows: FloatArray) -> FloatArray:
        """Each size falls by the price λ of the budget, and is then kept between 0 and t."""
        sizes = self._sizes(rows[:, 1:])
        heights, prices = _height_and_price(rows[:, 0], sizes, min(self.gamma, sizes.shape[1]))
        kept = np.minimum(np.maximum(sizes - prices, 0), heights)
        return np.hstack([heights, np.copysign(kept, rows[:, 1:])])

    def lift(self, rows: FloatArray) -> FloatArray:
        sizes = self._sizes(rows[:, 1:])
        lifts = np.zeros_like(rows)
        if self.is_one_sided:
            lifts[:, 1:] = sizes - rows[:, 1:]
        lifts[:, 0] = np.maximum(self._gauge(sizes) - rows[:, 0], self._gauge(lifts[:, 1:]))
        return lifts

    def _sizes(self, v: FloatArray) -> FloatArray:
        return np.maximum(v, 0) if self.is_one_sided else abs(v)

    def _gauge(self, sizes: FloatArray) -> FloatArray:
        """The least t for which (t, sizes) lies in the cone."""
        return np.maximum(sizes.max(axis=1), sizes.sum(axis=1) / self.gamma)


@dataclass(frozen=True)
class ConeOverBallBox(ConeOver):
    """(t, v) with |vᵢ| ≤ t and ‖v‖₂ ≤ rt."""

    radius: float

    def support(self, v: FloatArray) -> FloatArray:
        return (v * self._maximisers(v)).sum(axis=1)

    def project(self, rows: FloatArray) -> FloatArray:
        """If the box alone will not do, the ball binds, and the point is on a maximiser's ray."""
        nearest = ConeOverBudget(self.scale, math.inf, is_one_sided=False).project(rows)
        binds = np.linalg.norm(nearest[:, 1:], axis=1) > self.radius * nearest[:, 0]
        rays = np.insert(self._maximisers(rows[binds, 1:]), 0, 1, axis=1)
        heights = (rays * rows[binds]).sum(axis=1) / (rays**2).sum(axis=1)
        nearest[binds] = np.maximum(heights, 0)[:, None] * rays
        return nearest

    def lift(self, rows: FloatArray) -> FloatArray:
        sizes = abs(rows[:, 1:])
        gauges = np.maximum(sizes.max(axis=1), np.linalg.norm(sizes, axis=1) / self.radius)
        return _only_heights(rows, gauges)

    def _maximisers(self, v: FloatArray) -> FloatArray:
        """Each is v/λ clipped to the box, for the least λ at which its length is at most r."""
        tails = (np.sort(abs(v), axis=1) ** 2).cumsum(axis=1)[:, ::-1]
        room = self.radius**2 - np.arange(v.shape[1] + 1)
        tails = np.pad(tails, ((0, 0), (0, 1)))
        # Clipping just the j largest would overstate the length, so each j gives a λ that fits.
        prices = np.sqrt((tails[:, room > 0] / room[room > 0]).min(axis=1, keepdims=True))
        return np.divide(v, prices, out=np.sign(v), where=abs(v) < prices)


def _only_heights(rows: FloatArray, gauges: FloatArray) -> FloatArray:
    """The lifts that raise the t of each row to its gauge, and leave v alone."""
    lifts = np.zeros_like(rows)
    lifts[:, 0] = np.maximum(gauges - rows[:, 0], 0)
    return lifts


def _descending(sizes: FloatArray) -> FloatArray:
    return np.sort(sizes, axis=1)[:, ::-1]


def _height_and_price(
    first: FloatArray, sizes: FloatArray, gamma: float
) -> tuple[FloatArray, FloatArray]:
    """The t and the λ of the nearest point to each row (first, sizes), as two columns.

    Let φ(x) = Γx + Σ max(sizeᵢ − x, 0). It is the greatest of the lines Sⱼ + (Γ − j)x, where Sⱼ is
    the sum of the j largest sizes. The optimality conditions say that φ is at most some level ℓ on
    just the interval from λ to λ + t, among x ≥ 0, and that (1 + Γ)t = first + ℓ.

    The interval's width is concave and piecewise linear in ℓ. So Newton's method, begun at the
    least value of φ, rises to the right level in a few steps and never passes it.
    """
    rows, counts = np.arange(len(sizes)), np.arange(sizes.shape[1] + 1)
    sums = np.hstack([np.zeros((len(sizes), 1)), _descending(sizes).cumsum(axis=1)])
    below, above = math.floor(gamma), math.ceil(gamma)
    levels = sums[:, below] + (gamma - below) * (sums[:, above] - sums[:, below])
    # The rising lines set the right end of the interval. The falling ones, and 0, set the left.
    rising, right_rates = sums[:, :above], 1 / (gamma - counts[:above])
    falling, left_rates = sums[:, below:], np.append(0, 1 / (counts[below + 1 :] - gamma))
    while True:
        rights = (levels[:, None] - rising) * right_rates
        lefts = (falling - levels[:, None]) * left_rates
        right, left = rights.argmin(axis=1), lefts.argmax(axis=1)
        prices = lefts[rows, left]
        heights = (first + levels) / (1 + gamma)
        shortfalls = heights - (rights[rows, right] - prices)
        steps = shortfalls / (right_rates[right] + left_rates[left] - 1 / (1 + gamma))
        if not (steps > _ROUNDING * (1 + gamma) * (levels + abs(first))).any():
            return np.maximum(heights, 0)[:, None], prices[:, None]
        levels = levels + np.maximum(steps, 0)
