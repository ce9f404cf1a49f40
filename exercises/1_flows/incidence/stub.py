"""A network as a matrix."""

Arc = tuple[int, int]


def incidence_matrix(n: int, arcs: list[Arc]) -> list[list[int]]:
    """Task 1. One row for each node, one column for each arc: +1 at its tail, −1 at its head."""
    raise NotImplementedError


def net_outflow(matrix: list[list[int]], flow: list[int]) -> list[int]:
    """Task 2. The product Ax: for each node, what leaves it less what enters it."""
    raise NotImplementedError


def close_the_loop(n: int, arcs: list[Arc], flow: list[int]) -> tuple[list[Arc], list[int]]:
    """Task 3. The arcs and the flow, each with the return arc added at the end."""
    raise NotImplementedError
