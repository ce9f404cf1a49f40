"""Find the reversed arc in Table II."""

Arcs = list[tuple[int, int]]
Flow = list[float]

TOLERANCE = 0.001


def leaks(arcs: Arcs, flow: Flow) -> dict[int, float]:
    """Task 1. The net outflow of each node where its size is above TOLERANCE."""
    balance = {node: 0.0 for arc in arcs for node in arc}
    for (tail, head), x in zip(arcs, flow, strict=True):
        balance[tail] += x
        balance[head] -= x
    return {node: excess for node, excess in balance.items() if abs(excess) > TOLERANCE}


def reversed_arc(arcs: Arcs, columns: list[Flow]) -> int | None:
    """Task 2. The index of the arc that is printed the wrong way round, or None."""

    def balanced(trial: Arcs) -> bool:
        return not any(leaks(trial, flow) for flow in columns)

    if balanced(arcs):
        return None
    return next(a for a, arc in enumerate(arcs) if balanced([*arcs[:a], arc[::-1], *arcs[a + 1 :]]))


def misprint(arcs: Arcs, flow: Flow) -> tuple[int, float]:
    """Task 3. The index of the one wrong entry, and the value that restores the balance."""
    leaking = leaks(arcs, flow)
    for a, (tail, head) in enumerate(arcs):
        if {tail, head} == leaking.keys():
            return a, flow[a] - leaking[tail]
    raise ValueError("no single entry explains the leaks")
