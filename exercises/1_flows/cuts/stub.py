"""Cuts, and why they bound every flow."""

Arc = tuple[int, int]


def cut_capacity(arcs: list[Arc], capacity: list[int], side: set[int]) -> int:
    """Task 1. The total capacity of the arcs that leave `side`."""
    raise NotImplementedError


def flow_across(arcs: list[Arc], flow: list[int], side: set[int]) -> int:
    """Task 2. The flow that leaves `side`, less the flow that enters it."""
    raise NotImplementedError


def minimum_cut(n: int, arcs: list[Arc], capacity: list[int]) -> set[int]:
    """Task 3. The source side of any cut of least capacity."""
    raise NotImplementedError
