"""Augmenting paths, and max-flow min-cut."""

from collections import deque

Arc = tuple[int, int]


def reachable(arcs: list[Arc], capacity: list[int], flow: list[int]) -> set[int]:
    """Task 1. The nodes that residual moves reach from node 0, with node 0 itself."""
    return set(residual_paths(arcs, capacity, flow))


def augment(n: int, arcs: list[Arc], capacity: list[int], flow: list[int]) -> list[int] | None:
    """Task 2. The flow after a push along one augmenting path, or None if there is no path."""
    path = residual_paths(arcs, capacity, flow).get(n - 1)
    if path is None:
        return None
    amount = min(room for _, _, room in path)
    better = list(flow)
    for a, direction, _ in path:
        better[a] += direction * amount
    return better


def max_flow(n: int, arcs: list[Arc], capacity: list[int]) -> tuple[list[int], set[int]]:
    """Task 3. A maximum flow, and the source side of a cut whose capacity equals its value."""
    flow = [0] * len(arcs)
    while better := augment(n, arcs, capacity, flow):
        flow = better
    return flow, reachable(arcs, capacity, flow)


def residual_paths(arcs: list[Arc], capacity: list[int], flow: list[int]) -> dict[int, list]:
    """A shortest path to each reachable node, as moves (arc index, direction, room)."""
    paths = {0: []}
    queue = deque([0])
    while queue:
        node = queue.popleft()
        for a, (tail, head) in enumerate(arcs):
            moves = (tail, head, +1, capacity[a] - flow[a]), (head, tail, -1, flow[a])
            for start, end, direction, room in moves:
                if start == node and room > 0 and end not in paths:
                    paths[end] = [*paths[node], (a, direction, room)]
                    queue.append(end)
    return paths
