"""Judge a decision rule."""

Vector = list[float]
Matrix = list[list[float]]


def flow_at(x0: Vector, Y: Matrix, zeta: Vector) -> Vector:
    """Task 1. The flow x0 + Yζ."""
    raise NotImplementedError


def margins(nominal: Vector, P: Matrix, x0: Vector, Y: Matrix) -> tuple[Vector, Vector]:
    """Task 2. For each arc, the least flow over the box; and the least capacity minus flow."""
    raise NotImplementedError


def guarantee(arcs: list[tuple[int, int]], x0: Vector, Y: Matrix) -> float:
    """Task 3. The least net outflow of node 0 over the box."""
    raise NotImplementedError
