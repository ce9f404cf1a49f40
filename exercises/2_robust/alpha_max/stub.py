"""How much uncertainty is too much?"""

Vector = list[float]


def support(points: list[Vector], v: Vector) -> float:
    """Task 1. The largest value of v·ζ over the mixtures of the points."""
    raise NotImplementedError


def losses(P: list[Vector], points: list[Vector]) -> Vector:
    """Task 2. For each row of P, how fast the robust capacity falls as alpha grows."""
    raise NotImplementedError


def alpha_max(nominal: Vector, P: list[Vector], points: list[Vector]) -> float:
    """Task 3. The largest alpha at which no robust capacity is negative, or math.inf."""
    raise NotImplementedError
