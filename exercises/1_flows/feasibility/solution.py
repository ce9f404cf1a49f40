"""Is this a flow?"""

Arc = tuple[int, int]


def bad_arcs(capacity: list[int], flow: list[int]) -> list[int]:
    """Task 1. The indices of the arcs whose flow is not between 0 and their capacity."""
    return [a for a, x in enumerate(flow) if not 0 <= x <= capacity[a]]


def bad_nodes(n: int, arcs: list[Arc], flow: list[int]) -> list[int]:
    """Task 2. The nodes, other than 0 and n − 1, that do not send on what they receive."""
    balance = balances(n, arcs, flow)
    return [node for node in range(1, n - 1) if balance[node] != 0]


def flow_value(n: int, arcs: list[Arc], capacity: list[int], flow: list[int]) -> int | None:
    """Task 3. The value of a feasible flow, and None for any other."""
    if bad_arcs(capacity, flow) or bad_nodes(n, arcs, flow):
        return None
    return balances(n, arcs, flow)[0]


def balances(n: int, arcs: list[Arc], flow: list[int]) -> list[int]:
    """What leaves each node, less what enters it."""
    balance = [0] * n
    for (tail, head), x in zip(arcs, flow, strict=True):
        balance[tail] += x
        balance[head] -= x
    return balance
