"""Why the return arc cannot adapt alone."""

Arcs = list[tuple[int, int]]
Vector = list[float]


def imbalance(arcs: Arcs, flow: Vector, base: float, Q: Vector, zeta: Vector) -> float:
    """Task 1. The net outflow of node 0, when the return arc carries base + Q·ζ."""
    raise NotImplementedError


def breaking_point(arcs: Arcs, flow: Vector, base: float, Q: Vector) -> Vector | None:
    """Task 2. A ζ in the unit ball at which node 0 does not balance, or None."""
    raise NotImplementedError


def partners(n: int, arcs: Arcs, Q: Vector) -> list[Vector]:
    """Task 3. A row of Y for each arc, so that every node balances for every ζ."""
    raise NotImplementedError
