"""Is this a flow?"""

Arc = tuple[int, int]


def bad_arcs(capacity: list[int], flow: list[int]) -> list[int]:
    """Task 1. The indices of the arcs whose flow is not between 0 and their capacity."""
    raise NotImplementedError


def bad_nodes(n: int, arcs: list[Arc], flow: list[int]) -> list[int]:
    """Task 2. The nodes, other than 0 and n − 1, that do not send on what they receive."""
    raise NotImplementedError


def flow_value(n: int, arcs: list[Arc], capacity: list[int], flow: list[int]) -> int | None:
    """Task 3. The value of a feasible flow, and None for any other."""
    raise NotImplementedError
