"""Cuts, and why they bound every flow."""

from itertools import combinations

Arc = tuple[int, int]


def cut_capacity(arcs: list[Arc], capacity: list[int], side: set[int]) -> int:
    """Task 1. The total capacity of the arcs that leave `side`."""
    return sum(
        capacity[a] for a, (tail, head) in enumerate(arcs) if tail in side and head not in side
    )


def flow_across(arcs: list[Arc], flow: list[int], side: set[int]) -> int:
    """Task 2. The flow that leaves `side`, less the flow that enters it."""
    return sum(flow[a] * ((tail in side) - (head in side)) for a, (tail, head) in enumerate(arcs))


def minimum_cut(n: int, arcs: list[Arc], capacity: list[int]) -> set[int]:
    """Task 3. The source side of any cut of least capacity."""
    inner = range(1, n - 1)
    sides = [{0, *chosen} for size in range(n - 1) for chosen in combinations(inner, size)]
    return min(sides, key=lambda side: cut_capacity(arcs, capacity, side))
