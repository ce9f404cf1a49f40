import math
from itertools import product

from armfp.kata import close, task

BEST_CASE = "That is the best case. Which ζ makes the capacity smallest?"


def rows(rng):
    generated = [[rng.randint(-9, 9) for _ in range(rng.randint(1, 5))] for _ in range(20)]
    return [[3, -4], [0, 2.5], *generated]


def dot(row, zeta):
    return sum(p * z for p, z in zip(row, zeta, strict=True))


def least(row):
    """The least value of row·ζ, by trying every corner."""
    return min(dot(row, corner) for corner in product((-1, 1), repeat=len(row)))


@task(1, "worst_case: the corner that hurts most")
def test_worst_case(answer, rng):
    for row in rows(rng):
        call = answer.call("worst_case", row)
        zeta = call.vector(len(row))
        call.require(max(map(abs, zeta)) <= 1 + 1e-9, "a point with every entry in [−1, 1]")
        value = dot(row, zeta)
        call.require(
            close(value, least(row)),
            f"a point where p·ζ = {least(row)}",
            BEST_CASE if close(value, -least(row)) else f"Yours gives {value:g}. Mind each sign.",
        )


@task(2, "robust_capacity: one arc")
def test_robust_capacity(answer, rng):
    for row in rows(rng):
        nominal = 10 if row == [3, -4] else rng.randint(20, 50)
        answer.call("robust_capacity", nominal, row).expect(
            nominal + least(row),
            (nominal - least(row), BEST_CASE),
            (nominal - sum(row), "A negative entry hurts too, when its factor is +1."),
            (nominal - abs(sum(row)), "Entries cannot cancel: each factor picks its own sign."),
            (nominal - max(map(abs, row)), "In a box, all the factors can go wrong at once."),
            (nominal - math.hypot(*row), "That is the ball's answer. A box reaches its corners."),
            (0, "Return the formula's value even below zero: it shows that α is too large."),
        )
    # Too many factors to try every corner.
    halves = rng.sample(range(1, 99), 20)
    answer.call("robust_capacity", 5000, halves + [-p for p in halves]).expect(
        5000 + sum(least([p, -p]) for p in halves)
    )


@task(3, "robust_capacities: a network, with a scale")
def test_robust_capacities(answer, rng):
    cases = [([10, 6], [[3, -4], [0, 2]], 0.5)]
    for _ in range(15):
        P = [[rng.randint(-3, 3) for _ in range(3)] for _ in range(rng.randint(2, 4))]
        cases.append(([rng.randint(20, 40) for _ in P], P, rng.randint(0, 8) / 4))
    for nominal, P, alpha in cases:
        arcs = [(c, least(row)) for c, row in zip(nominal, P, strict=True)]
        answer.call("robust_capacities", nominal, P, alpha).expect(
            [c + alpha * change for c, change in arcs],
            ([c + change for c, change in arcs], "That is the answer for α = 1."),
            ([alpha * (c + change) for c, change in arcs], "α scales the deviation alone."),
            ([c - alpha * change for c, change in arcs], BEST_CASE),
        )
