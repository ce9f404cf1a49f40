"""Anderson acceleration (1965) of an iteration x ← x + f(x) that converges slowly.

It remembers the last few steps, and moves to that mixture of their ends for which the same mixture
of their changes f is shortest. Where f is linear, this is a Krylov method like GMRES.
"""

from __future__ import annotations

import math

import numpy as np

from armfp._base.arrays import FloatArray

_MAX_MEMORY = 20
_MAX_ENTRIES_REMEMBERED = 5_000_000
_MAX_GROWTH = 2.0
_REGULARISATION = 1e-11


class Anderson:
    """For points with `size` entries."""

    def __init__(self, size: int) -> None:
        self._memory = min(max(_MAX_ENTRIES_REMEMBERED // size, 1), _MAX_MEMORY)
        self._ends = np.empty((self._memory, size))
        self._changes = np.empty((self._memory, size))
        self._products = np.empty((self._memory, self._memory))
        self.forget()

    def forget(self) -> None:
        """Start afresh, as is needed whenever f changes."""
        self._count = 0
        self._last_length = math.inf

    def next_point(self, point: FloatArray, change: FloatArray) -> FloatArray:
        """The point to try after this one, at which f is `change`."""
        length = math.sqrt(np.vdot(change, change))
        if length > _MAX_GROWTH * self._last_length:  # The mixture did harm. Take the plain step.
            plain_end = self._ends[(self._count - 1) % self._memory].copy()
            self.forget()
            return plain_end.reshape(point.shape)
        self._last_length = length
        kept = self._remember(point.ravel(), change.ravel())
        return (self._shares(kept) @ self._ends[:kept]).reshape(point.shape)

    def _remember(self, point: FloatArray, change: FloatArray) -> int:
        """Put a step in the place of the oldest. Returns how many are kept."""
        place = self._count % self._memory
        self._count += 1
        kept = min(self._count, self._memory)
        np.add(point, change, out=self._ends[place])
        self._changes[place] = change
        self._products[place, :kept] = self._products[:kept, place] = self._changes[:kept] @ change
        return kept

    def _shares(self, kept: int) -> FloatArray:
        """The shares, which add up to 1, for which the mixture of the changes is shortest."""
        products = self._products[:kept, :kept]
        scaled = products / (products.trace() or 1)
        shares = np.linalg.solve(scaled + _REGULARISATION * np.eye(kept), np.ones(kept))
        return shares / shares.sum()
