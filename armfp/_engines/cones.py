"""The cones in which constraints are stated."""

import math
from enum import Enum


class Cone(Enum):
    ZERO = "zero"
    NONNEGATIVE = "nonnegative"
    LORENTZ = "second-order"
    SEMIDEFINITE = "semidefinite"

    def length(self, size: int) -> int:
        """The number of rows of a cone of this size. A matrix gives its upper triangle."""
        return size * (size + 1) // 2 if self is Cone.SEMIDEFINITE else size

    def weights(self, size: int) -> list[float]:
        """Row scales under which the plain inner product is the cone's own."""
        if self is not Cone.SEMIDEFINITE:
            return [1.0] * size
        return [1.0 if i == j else math.sqrt(2) for j in range(size) for i in range(j + 1)]
