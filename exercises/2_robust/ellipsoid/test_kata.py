import math

from armfp.kata import close, task

BEST_CASE = "That is the best case. Which ζ in the ball makes the capacity smallest?"


def rows(rng):
    """Rows, each built to have a known greatest loss."""
    yield [3, -4], 5
    yield [0, 0], 0
    for _ in range(20):
        u, w = [rng.randint(-3, 3) for _ in range(rng.randint(1, 3))], rng.randint(1, 3)
        scale, square = rng.choice([0.25, 0.5, 1]), sum(x * x for x in u)
        yield (
            [scale * x for x in [*(2 * w * x for x in u), square - w * w]],
            scale * (square + w * w),
        )


def dot(row, zeta):
    return sum(p * z for p, z in zip(row, zeta, strict=True))


@task(1, "worst_case: the point that hurts most")
def test_worst_case(answer, rng):
    for row, loss in rows(rng):
        call = answer.call("worst_case", row)
        zeta = call.vector(len(row))
        length, value = math.hypot(*zeta), dot(row, zeta)
        call.require(
            length <= 1 + 1e-9,
            "a point of length at most 1",
            f"Its length is {length:g}, so it lies outside the ball. Scale it.",
        )
        why = f"Yours gives {value:g}. "
        if close(value, loss):
            why += BEST_CASE
        elif not close(length, 1):
            why += f"Its length is only {length:g}: there is room to go further."
        else:
            why += "Which direction is most opposed to p?"
        call.require(close(value, -loss), f"a point where p·ζ = {-loss:g}", why)


@task(2, "robust_capacity: one arc")
def test_robust_capacity(answer, rng):
    for row, loss in rows(rng):
        nominal = 10 if row == [3, -4] else rng.randint(40, 60)
        answer.call("robust_capacity", nominal, row).expect(
            nominal - loss,
            (nominal + loss, f"That is above the nominal {nominal}. {BEST_CASE}"),
            (nominal - loss**2, "That subtracts the squared length. Take the square root."),
            (nominal - sum(map(abs, row)), "That is the box's answer. The ball has no corners."),
            (nominal - max(map(abs, row)), "Several factors, each moving part way, do more harm."),
            (loss, "That is the loss. Return the capacity that is left."),
        )


@task(3, "stretched_worst_case: change the variables")
def test_stretched_worst_case(answer, rng):
    cases = [([3, -2], [1, 2])]
    for size in [2, 3, 4] * 5:
        cases.append((rng.sample(range(-6, 7), size), [rng.randint(1, 8) / 2 for _ in range(size)]))
    for row, radii in cases:
        call = answer.call("stretched_worst_case", row, radii)
        zeta = call.vector(len(row))
        level = sum((z / r) ** 2 for z, r in zip(zeta, radii, strict=True))
        call.require(
            close(level, 1),
            "a point on the boundary, where the squares of ζ[j] / radii[j] sum to 1",
            f"They sum to {level:g}. Did you turn u back into ζ?",
        )
        call.require(dot(row, zeta) < 0, "a point where p·ζ is negative", BEST_CASE)
        # At the worst point, the boundary's outward normal points straight against the row.
        normal = [z / r**2 for z, r in zip(zeta, radii, strict=True)]
        call.require(
            close([dot(row, zeta) * entry for entry in normal], row),
            "the point where the boundary is at right angles to the row",
            "It can still slide along the boundary and do more harm. Write p·ζ in terms of u.",
        )
