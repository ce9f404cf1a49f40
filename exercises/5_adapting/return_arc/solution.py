"""Why the return arc cannot adapt alone."""

Arcs = list[tuple[int, int]]
Vector = list[float]


def imbalance(arcs: Arcs, flow: Vector, base: float, Q: Vector, zeta: Vector) -> float:
    """Task 1. The net outflow of node 0, when the return arc carries base + Q·ζ."""
    sent = sum(x * ((tail == 0) - (head == 0)) for (tail, head), x in zip(arcs, flow, strict=True))
    return sent - (base + dot(Q, zeta))


def breaking_point(arcs: Arcs, flow: Vector, base: float, Q: Vector) -> Vector | None:
    """Task 2. A ζ in the unit ball at which node 0 does not balance, or None."""
    zero_and_units = [[int(i == j) for i in range(len(Q))] for j in range(-1, len(Q))]
    return next((zeta for zeta in zero_and_units if imbalance(arcs, flow, base, Q, zeta)), None)


def partners(n: int, arcs: Arcs, Q: Vector) -> list[Vector]:
    """Task 3. A row of Y for each arc, so that every node balances for every ζ."""
    paths = {0: []}
    for _ in range(n):
        for a, (tail, head) in enumerate(arcs):
            if tail in paths and head not in paths:
                paths[head] = [*paths[tail], a]
    return [Q if a in paths[n - 1] else [0] * len(Q) for a in range(len(arcs))]


def dot(u: Vector, v: Vector) -> float:
    return sum(a * b for a, b in zip(u, v, strict=True))
