from itertools import permutations

from armfp.kata import close, task

TRIANGLE = [[-1, 0], [0, -1], [1, 1]], [1, 1, 2], [(-1, -1), (3, -1), (-1, 3)]
CLIPPED_SQUARE = (
    [[1, 0], [0, 1], [-1, 0], [0, -1], [1, 1]],
    [2, 2, 1, 1, 3],
    [(-1, -1), (2, -1), (2, 1), (1, 2), (-1, 2)],
)


def dot(u, v):
    return sum(a * b for a, b in zip(u, v, strict=True))


def combination(D, y):
    return [dot(column, y) for column in zip(*D, strict=True)]


def polygons(rng):
    """D, d, points whose hull is the polygon, and a direction."""
    yield *TRIANGLE, [2, 1]
    yield *CLIPPED_SQUARE, [2, 1]
    yield *TRIANGLE, [0, 0]
    for _ in range(20):
        quadrants = (1, 1), (-1, 1), (-1, -1), (1, -1)
        points = [(s * rng.randint(1, 4), t * rng.randint(1, 4)) for s, t in quadrants]
        lines = [([q[1] - p[1], p[0] - q[0]], p) for p, q in permutations(points, 2)]
        sides = [(row, p) for row, p in lines if all(dot(row, q) <= dot(row, p) for q in points)]
        D, d = [row for row, _ in sides], [dot(row, p) for row, p in sides]
        yield D, d, points, [rng.randint(-4, 4), rng.randint(-4, 4)]


@task(1, "dual_bound: check a proof")
def test_dual_bound(answer, rng):
    answer.call("dual_bound", *TRIANGLE[:2], [2, 1], [0, 1, 2]).expect(5)
    for D, d, _, _ in polygons(rng):
        y = [rng.randint(0, 3) for _ in D]
        v = combination(D, y)
        answer.call("dual_bound", D, d, v, y).expect(
            dot(d, y), (None, "These are valid: none is negative, and the rows combine to v.")
        )
        other = list(v)
        other[rng.randrange(2)] += rng.choice([-1, 1])
        call = answer.call("dual_bound", D, d, other, y)
        call.require(call.value is None, "None", f"The rows combine to {v}, which is not v.")
        y[rng.randrange(len(y))] = -1
        call = answer.call("dual_bound", D, d, combination(D, y), y)
        call.require(call.value is None, "None", "A negative weight turns its inequality round.")


@task(2, "best_multipliers: find the best proof")
def test_best_multipliers(answer, rng):
    for D, d, points, v in polygons(rng):
        call = answer.call("best_multipliers", D, d, v)
        y = call.vector(len(D))
        call.require(min(y) >= -1e-9, "y ≥ 0", "A negative weight turns its inequality round.")
        x1, x2 = combination(D, y)
        call.require(close([x1, x2], v), f"Dᵀy = {v}", f"The rows combine to [{x1:g}, {x2:g}].")
        reach = max(dot(v, point) for point in points)
        call.require(
            close(dot(d, y), reach),
            f"multipliers with d·y = {reach}",
            f"Your bound, {dot(d, y):g}, is true but not the least. Compare all pairs of sides.",
        )


@task(3, "robust_capacity: mind both signs")
def test_robust_capacity(answer, rng):
    for D, d, points, row in polygons(rng):
        nominal = 10 if row == [2, 1] else rng.randint(40, 60)
        changes = [dot(row, point) for point in points]
        answer.call("robust_capacity", nominal, row, D, d).expect(
            nominal + min(changes),
            (nominal - max(changes), "That is c⁰ − σ(p). This set is not symmetric: use σ(−p)."),
            (nominal + max(changes), "That is the best case, c⁰ + σ(p)."),
            (nominal - min(changes), "σ(−p) is the greatest loss. Subtract it."),
        )
