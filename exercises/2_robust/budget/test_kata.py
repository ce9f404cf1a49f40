import math
from itertools import product

from armfp.kata import close, task


def cases(rng):
    for gamma in 1, 1.5, 2, 0, 3, 7:
        yield [2, -5, 3], gamma
    for _ in range(20):
        yield [rng.randint(-9, 9) for _ in range(rng.randint(2, 4))], rng.randint(0, 16) / 4


def dot(row, zeta):
    return sum(p * z for p, z in zip(row, zeta, strict=True))


def greatest_loss(row, gamma):
    """By trying every way to give each factor nothing, a whole unit, or the odd fraction."""
    shares = product({0, gamma % 1, 1}, repeat=len(row))
    return max(dot(map(abs, row), share) for share in shares if sum(share) <= gamma)


def diagnoses(row, gamma):
    """Wrong losses, each with its likely cause."""
    signed = sorted(row, reverse=True)
    return [
        (
            -greatest_loss(row, gamma),
            "That is the best case. Give each factor the sign that hurts.",
        ),
        (greatest_loss(row, math.floor(gamma)), "The fraction of the budget can be spent too."),
        (greatest_loss(row, math.ceil(gamma)), "The last factor gets only what is left."),
        (greatest_loss(row, len(row)), "That is the box's answer: it ignores the budget."),
        (gamma * max(map(abs, row)), "No factor can go beyond 1, however large the budget."),
        (
            sum(abs(p) * min(1, max(0, gamma - j)) for j, p in enumerate(signed)),
            "Rank the entries by size, whatever their sign.",
        ),
    ]


@task(1, "worst_case: spend the budget")
def test_worst_case(answer, rng):
    for row, gamma in cases(rng):
        call = answer.call("worst_case", row, gamma)
        zeta = call.vector(len(row))
        call.require(max(map(abs, zeta)) <= 1 + 1e-9, "a point with every entry in [−1, 1]")
        spent = sum(map(abs, zeta))
        call.require(spent <= gamma + 1e-9, f"at most {gamma:g} spent", f"It spends {spent:g}.")
        loss, greatest = -dot(row, zeta), greatest_loss(row, gamma)
        causes = [why for wrong, why in diagnoses(row, gamma) if close(loss, wrong)]
        cause = causes[0] if causes else "Spend first where a unit does the most harm."
        call.require(
            close(loss, greatest),
            f"a point where p·ζ = {-greatest:g}",
            f"Yours gives {-loss:g}. {cause}",
        )


@task(2, "robust_capacity: one arc")
def test_robust_capacity(answer, rng):
    for row, gamma in cases(rng):
        nominal = 10 if row == [2, -5, 3] else rng.randint(40, 60)
        answer.call("robust_capacity", nominal, row, gamma).expect(
            nominal - greatest_loss(row, gamma),
            *((nominal - loss, why) for loss, why in diagnoses(row, gamma)),
        )


@task(3, "best_price: prove that nothing is worse")
def test_best_price(answer, rng):
    for row, gamma in cases(rng):
        call = answer.call("best_price", row, gamma)
        price = call.number()
        call.require(price >= 0, "a price of at least 0", "Rank the sizes, not the entries.")
        bound = gamma * price + sum(max(0, abs(p) - price) for p in row)
        above = sum(abs(p) > price for p in row)
        call.require(
            close(bound, greatest_loss(row, gamma)),
            f"a price whose bound is {greatest_loss(row, gamma):g}",
            f"Yours gives {bound:g}. {'Raise' if above > gamma else 'Lower'} the price: "
            "the bound's slope is Γ less the number of sizes above the price.",
        )
