"""Maximum flow as a linear program."""

Arc = tuple[int, int]


def flow_lp(n: int, arcs: list[Arc], capacity: list[int]) -> tuple[list, list, list]:
    """Task 1. (cost, A_eq, bounds) for linprog. The return arc is the last variable."""
    raise NotImplementedError


def max_flow(n: int, arcs: list[Arc], capacity: list[int]) -> list[float]:
    """Task 2. A maximum flow, without the return arc."""
    raise NotImplementedError


def heights(n: int, arcs: list[Arc], capacity: list[int]) -> list[float]:
    """Task 3. A height for each node, 1 at the source and 0 at the sink, with the least bound."""
    raise NotImplementedError
