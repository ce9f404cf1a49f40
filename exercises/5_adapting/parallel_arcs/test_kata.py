import math
from fractions import Fraction

from armfp.kata import close, task

# Deviations, and the most that they can take from the total.
POOLS = [([1, 1, 1, 1], 2), ([1], 1), ([3, 4], 5), ([1, 2, 2], 3), ([2, 3, 6], 7), ([1] * 9, 3)]


def bundles(rng):
    yield [1] * 4, *POOLS[0]
    for pool, loss in POOLS * 2:
        scale = rng.randint(1, 9) / 2
        deviation = [scale * d for d in rng.sample(pool, len(pool))]
        yield [d + rng.randint(0, 4) for d in deviation], deviation, scale * loss


def least(constant, row):
    return constant - math.hypot(*row)


@task(1, "worst_day: no flow does better")
def test_worst_day(answer, rng):
    for _, deviation, loss in bundles(rng):
        call = answer.call("worst_day", deviation)
        zeta = call.vector(len(deviation))
        why = f"Its length is {math.hypot(*zeta):g}. The arcs cannot all be at their worst at once."
        call.require(math.hypot(*zeta) <= 1 + 1e-9, "a point of the unit ball", why)
        lost = -sum(d * z for d, z in zip(deviation, zeta, strict=True))
        why = f"Yours takes {lost:g}. Spread the harm, in proportion to the deviations."
        call.require(close(lost, loss), f"a day that takes {loss:g} from the total", why)


@task(2, "best_rule: this rule does no worse")
def test_best_rule(answer, rng):
    for nominal, deviation, loss in bundles(rng):
        call, k = answer.call("best_rule", nominal, deviation), len(nominal)
        base, reactions = call.parts("x0", "Y")
        x0, Y = base.vector(k), reactions.matrix(k, k)
        for a in range(k):
            spare = least(nominal[a] - x0[a], [deviation[a] * (j == a) - Y[a][j] for j in range(k)])
            why = f"On its worst day, arc {a} is {-spare:g} over its capacity."
            call.require(spare >= -1e-6, "a rule that always fits", why)
            why = f"On its worst day, arc {a} carries {least(x0[a], Y[a]):g}."
            call.require(least(x0[a], Y[a]) >= -1e-6, "a rule that is never negative", why)
        value = least(sum(x0), [sum(column) for column in zip(*Y, strict=True)])
        why = f"Yours guarantees {value:g}."
        if close(value, sum(nominal) - sum(deviation)):
            why += " That is the static value. Let each arc follow its own capacity."
        call.require(
            close(value, sum(nominal) - loss), f"a guarantee of {sum(nominal) - loss:g}", why
        )


@task(3, "arcs_needed: how large a pool?")
def test_arcs_needed(answer, rng):
    generated = [Fraction(rng.randint(1, 95), 100) for _ in range(15)]
    for share in [Fraction(1, 2), Fraction(9, 10), Fraction(3, 5), *generated]:
        k = next(k for k in range(1, 999) if k - math.sqrt(k) >= share * k - 1e-9)
        answer.call("arcs_needed", share).expect(
            k,
            (math.ceil(1 / (1 - share)), "That is a bound on √k. Square both sides."),
            (k - 1, "That many fall just short. Round up."),
            (k + 1, "One fewer is enough. Equality counts, and a Fraction keeps it exact."),
        )
