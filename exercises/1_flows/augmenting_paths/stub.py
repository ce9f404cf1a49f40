"""Augmenting paths, and max-flow min-cut."""

Arc = tuple[int, int]


def reachable(arcs: list[Arc], capacity: list[int], flow: list[int]) -> set[int]:
    """Task 1. The nodes that residual moves reach from node 0, with node 0 itself."""
    raise NotImplementedError


def augment(n: int, arcs: list[Arc], capacity: list[int], flow: list[int]) -> list[int] | None:
    """Task 2. The flow after a push along one augmenting path, or None if there is no path."""
    raise NotImplementedError


def max_flow(n: int, arcs: list[Arc], capacity: list[int]) -> tuple[list[int], set[int]]:
    """Task 3. A maximum flow, and the source side of a cut whose capacity equals its value."""
    raise NotImplementedError
