"""Find the reversed arc in Table II."""

Arcs = list[tuple[int, int]]
Flow = list[float]

TOLERANCE = 0.001


def leaks(arcs: Arcs, flow: Flow) -> dict[int, float]:
    """Task 1. The net outflow of each node where its size is above TOLERANCE."""
    raise NotImplementedError


def reversed_arc(arcs: Arcs, columns: list[Flow]) -> int | None:
    """Task 2. The index of the arc that is printed the wrong way round, or None."""
    raise NotImplementedError


def misprint(arcs: Arcs, flow: Flow) -> tuple[int, float]:
    """Task 3. The index of the one wrong entry, and the value that restores the balance."""
    raise NotImplementedError
