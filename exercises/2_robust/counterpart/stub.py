"""The robust counterpart of any constraint."""

from collections.abc import Callable

Vector = list[float]
Matrix = list[list[float]]


def exposure(P: Matrix, x: Vector) -> Vector:
    """Task 1. The transpose of P times x: one entry for each factor."""
    raise NotImplementedError


def worst_left_side(a: Vector, P: Matrix, x: Vector, support: Callable[[Vector], float]) -> float:
    """Task 2. The largest value of (a + Pζ)·x over the set with that support function."""
    raise NotImplementedError


def box_counterpart(a: Vector, P: Matrix, b: float) -> tuple[Matrix, Vector]:
    """Task 3. Rows G and right sides h, over the variables x and then u."""
    raise NotImplementedError
