"""A polyhedron, by duality."""

Matrix = list[list[int]]


def dual_bound(D: Matrix, d: list[int], v: list[int], y: list) -> float | None:
    """Task 1. The bound on v·ζ that the multipliers y prove, or None if they are not valid."""
    raise NotImplementedError


def best_multipliers(D: Matrix, d: list[int], v: list[int]) -> list:
    """Task 2. Valid multipliers, one for each row of D, with the least bound. D has two columns."""
    raise NotImplementedError


def robust_capacity(nominal: int, row: list[int], D: Matrix, d: list[int]) -> float:
    """Task 3. The least value of nominal + row·ζ over the polygon Dζ ≤ d."""
    raise NotImplementedError
