"""Judge a decision rule."""

Vector = list[float]
Matrix = list[list[float]]


def flow_at(x0: Vector, Y: Matrix, zeta: Vector) -> Vector:
    """Task 1. The flow x0 + Yζ."""
    return [x + dot(reaction, zeta) for x, reaction in zip(x0, Y, strict=True)]


def margins(nominal: Vector, P: Matrix, x0: Vector, Y: Matrix) -> tuple[Vector, Vector]:
    """Task 2. For each arc, the least flow over the box; and the least capacity minus flow."""
    flows = [least(x, reaction) for x, reaction in zip(x0, Y, strict=True)]
    spare = [
        least(c - x, [p - y for p, y in zip(row, reaction, strict=True)])
        for c, row, x, reaction in zip(nominal, P, x0, Y, strict=True)
    ]
    return flows, spare


def guarantee(arcs: list[tuple[int, int]], x0: Vector, Y: Matrix) -> float:
    """Task 3. The least net outflow of node 0 over the box."""
    signs = [(tail == 0) - (head == 0) for tail, head in arcs]
    return least(dot(signs, x0), [dot(signs, column) for column in zip(*Y, strict=True)])


def least(constant: float, row: Vector) -> float:
    """The least value of constant + row·ζ over the box."""
    return constant - sum(map(abs, row))


def dot(u: Vector, v: Vector) -> float:
    return sum(a * b for a, b in zip(u, v, strict=True))
