import math

from armfp.kata import close, task

POINTS = [[-1, 0], [2, 1], [0, 3]]


def changes(row, points):
    return [sum(p * z for p, z in zip(row, point, strict=True)) for point in points]


def problems(rng):
    yield [6, 6], [[2, 0], [0, -1]], POINTS
    yield [6, 6, 1], [[2, 0], [0, -1], [-1, 3]], POINTS
    yield [4, 1], [[0, 0], [-1, 3]], POINTS
    yield [0, 0, 5], [[0, 0], [2, 0], [1, 1]], POINTS
    for _ in range(20):
        k = rng.randint(1, 3)
        P = [[rng.randint(-3, 3) for _ in range(k)] for _ in range(rng.randint(2, 4))]
        points = [[rng.randint(-2, 4) for _ in range(k)] for _ in range(rng.randint(2, 4))]
        yield [rng.randint(1, 20) for _ in P], P, points


@task(1, "support: the reach of the scenarios")
def test_support(answer, rng):
    for _, P, points in problems(rng):
        for v in P:
            values = changes(v, points)
            answer.call("support", points, v).expect(
                max(values),
                (min(values), "The support function is the largest value."),
                (max(map(abs, values)), "Keep the signs: this set is not symmetric."),
                (0, "σ can be negative: the set need not hold the origin."),
            )


@task(2, "losses: the slope of each robust capacity")
def test_losses(answer, rng):
    for _, P, points in problems(rng):
        lowest = [min(changes(row, points)) for row in P]
        answer.call("losses", P, points).expect(
            [-change for change in lowest],
            ([max(changes(row, points)) for row in P], "That is each arc's greatest gain, σ(p)."),
            (lowest, "Count a fall in capacity as a positive loss."),
            (
                [max(0, -change) for change in lowest],
                "An arc that always gains has a loss below 0.",
            ),
        )


@task(3, "alpha_max: where the model ends")
def test_alpha_max(answer, rng):
    for nominal, P, points in problems(rng):
        call = answer.call("alpha_max", nominal, P, points)
        lines = [(c, s) for c, row in zip(nominal, P, strict=True) for s in changes(row, points)]
        if all(slope >= 0 for _, slope in lines):
            call.require(close(call.value, math.inf), "math.inf", "No capacity ever falls.")
            continue
        alpha = call.number()
        call.require(alpha >= 0, "α ≥ 0", "An arc that gains never runs out. Leave it out.")
        lowest = min(c + alpha * slope for c, slope in lines if slope < 0)
        call.require(
            close(lowest, 0),
            "the α at which the lowest falling capacity is 0",
            f"At your α it is {lowest:g}. The first arc to run out sets the limit.",
        )
