"""A network as a matrix."""

Arc = tuple[int, int]


def incidence_matrix(n: int, arcs: list[Arc]) -> list[list[int]]:
    """Task 1. One row for each node, one column for each arc: +1 at its tail, −1 at its head."""
    matrix = [[0] * len(arcs) for _ in range(n)]
    for a, (tail, head) in enumerate(arcs):
        matrix[tail][a], matrix[head][a] = 1, -1
    return matrix


def net_outflow(matrix: list[list[int]], flow: list[int]) -> list[int]:
    """Task 2. The product Ax: for each node, what leaves it less what enters it."""
    return [sum(entry * x for entry, x in zip(row, flow, strict=True)) for row in matrix]


def close_the_loop(n: int, arcs: list[Arc], flow: list[int]) -> tuple[list[Arc], list[int]]:
    """Task 3. The arcs and the flow, each with the return arc added at the end."""
    value = net_outflow(incidence_matrix(n, arcs), flow)[0]
    return [*arcs, (n - 1, 0)], [*flow, value]
