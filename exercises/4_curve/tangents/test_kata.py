import math

import sympy

from armfp.kata import close, task

R, GAMMA, DELTA, ALPHA = sympy.symbols("R gamma delta alpha", positive=True)


def value_at(call, point):
    """The formula's value, and the words that say where it was taken."""
    call.require(isinstance(call.value, sympy.Expr), "a sympy expression")
    value = call.value.evalf(subs=point)
    place = ", ".join(f"{symbol} = {number:g}" for symbol, number in point.items())
    call.require(value.is_number and value.is_real, f"a real number at {place}")
    return float(value), place


def least_capacity(radius, angle, alpha):
    return min(radius / math.sin(angle) - alpha * zeta / math.tan(angle) for zeta in (-1, 1))


@task(1, "robust_capacity: one tangent")
def test_robust_capacity(answer, rng):
    call = answer.call("robust_capacity", R, GAMMA, ALPHA)
    for _ in range(8):
        radius, angle, alpha = rng.randint(1, 5), rng.randint(1, 15) / 10, rng.randint(1, 9) / 10
        value, place = value_at(call, {R: radius, GAMMA: angle, ALPHA: alpha})
        why = f"Yours is {value:g}."
        if close(value, 2 * radius / math.sin(angle) - least_capacity(radius, angle, alpha)):
            why += " It rises with α. ζ takes either sign, so the loss is the size of the entry."
        expected = least_capacity(radius, angle, alpha)
        call.require(close(value, expected), f"{expected:g} at {place}", why)


@task(2, "meeting_point: a breakpoint in closed form")
def test_meeting_point(answer, rng):
    call = answer.call("meeting_point", R, GAMMA, DELTA)
    for _ in range(8):
        radius, angles = rng.randint(1, 5), [k / 10 for k in rng.sample(range(1, 16), 2)]
        alpha, place = value_at(call, {R: radius, GAMMA: angles[0], DELTA: angles[1]})
        first, second = (least_capacity(radius, angle, alpha) for angle in angles)
        why = f"At {place} yours is {alpha:g}, where they are {first:g} and {second:g}."
        if close(alpha, radius * math.cos(sum(angles) / 2)):
            why += " The direction is right, but two tangents meet outside the circle."
        call.require(alpha > 0 and close(first, second), "the α where both lines are equal", why)


@task(3, "alpha_max: where the curve ends")
def test_alpha_max(answer, rng):
    for radius, n in [(1, 6), (1, 2), *((rng.randint(1, 9), rng.randint(3, 30)) for _ in range(6))]:
        call = answer.call("alpha_max", sympy.Integer(radius), n)
        alpha, angles = call.number(), [k * math.pi / (2 * n) for k in range(1, n)]
        lowest = min(least_capacity(radius, angle, alpha) for angle in angles)
        why = f"Yours is {alpha:g}, where the least capacity is {lowest:g}."
        if close(alpha, min(radius * math.cos(angle) / math.sin(angle) ** 2 for angle in angles)):
            why += " That is the paper's formula (71): it multiplies by cot γ instead of dividing."
        call.require(alpha > 0 and close(lowest, 0), "the α at which the first arc reaches 0", why)
