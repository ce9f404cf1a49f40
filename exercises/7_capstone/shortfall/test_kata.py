from types import SimpleNamespace

import sympy

import armfp
import armfp.testing
from armfp.kata import close, task
from armfp.plugin import auxiliary, dot


def method(answer, total, name, argument):
    kind = answer.get("Shortfall")
    label = f"Shortfall(total={total}).{name}({argument})"
    return answer.attempt(label, lambda: getattr(kind(total=total), name)(list(argument)))


def directions(rng):
    """A total, a vector, and the vector's product with each corner of the set."""
    generated = [
        (rng.randint(1, 9), rng.sample(range(-9, 10), rng.randint(1, 4))) for _ in range(10)
    ]
    for total, v in [(2, [-3, 4]), (2, [3, 4]), *generated]:
        corners = [[-total * (i == j) for i in range(len(v))] for j in range(len(v) + 1)]
        yield total, list(map(sympy.Integer, v)), [dot(v, corner) for corner in corners]


@task(1, "constraints: describe the set")
def test_constraints(answer, rng):
    for total, size in (2, 2), (rng.randint(3, 9), 1), (rng.randint(3, 9), rng.randint(3, 5)):
        zeta = list(auxiliary("zeta", size))
        call = method(answer, total, "constraints", zeta)
        wanted = "a list of inequalities in zeta, written with <= or >="
        call.require(isinstance(call.value, list | tuple), wanted)
        call.require(all(isinstance(each, sympy.Le | sympy.Ge) for each in call.value), wanted)
        step = sympy.Rational(1, 10)
        points = [([0] * size, True, "The origin is in the set: nothing need fall short.")]
        for j in range(size):
            alone = [int(i == j) for i in range(size)]
            points += [
                ([-total * x for x in alone], True, "One factor may take the whole shortfall."),
                ([step if x else -step for x in alone], False, "No factor may rise above 0."),
            ]
        points.append(([-(total + step) / size] * size, False, "It falls by more than the total."))
        for point, inside, why in points:
            at = dict(zip(zeta, point, strict=True))
            holds = all(each.subs(at) == sympy.true for each in call.value)
            call.require(
                holds == inside, f"constraints that {'accept' if inside else 'refuse'} {point}", why
            )


@task(2, "support: its closed form")
def test_support(answer, rng):
    for total, v, values in directions(rng):
        method(answer, total, "support", v).expect(
            max(values),
            (max(map(abs, values)), "This set is not symmetric: a factor can only fall."),
            (max(values[:-1]), "The origin is a corner too, so σ is never negative."),
            (max(values) / total, "That is the answer for a total of 1."),
            (min(values), "σ is the largest value. armfp itself puts in −p for an arc."),
        )
    call = method(answer, 2, "support", list(auxiliary("v", 2)))
    call.require(isinstance(call.value, sympy.Expr), "a sympy expression")


@task(3, "maximiser: its witness")
def test_maximiser(answer, rng):
    for total, v, values in directions(rng):
        call = method(answer, total, "maximiser", v)
        zeta = call.vector(len(v))
        call.require(max(zeta) <= 0 and sum(zeta) >= -total - 1e-9, "a point of the set")
        reached = float(dot(v, zeta))
        cause = "The origin is a corner too." if reached < 0 else "Which factor's fall adds most?"
        wanted = f"a point where v·ζ = {max(values)}"
        call.require(close(reached, max(values)), wanted, f"Yours gives {reached:g}. {cause}")


@task(4, "armfp_uncertainty_sets: plug it in, and conform")
def test_conformance(answer, rng):
    kind, hook = answer.get("Shortfall"), answer.get("armfp_uncertainty_sets")
    call = answer.call("armfp_uncertainty_sets")
    call.require(call.value in ([kind], (kind,)), "[Shortfall]", "List the class, not an instance.")
    total, v = rng.randint(2, 9), [sympy.Integer(-3), sympy.Integer(4)]
    for name, argument in ("constraints", auxiliary("zeta", 2)), ("support", v), ("maximiser", v):
        method(answer, total, name, argument)  # An unwritten method is reported more simply here.

    plugin = SimpleNamespace(name="the capstone", armfp_uncertainty_sets=hook)
    answer.attempt("armfp.register(your file)", lambda: armfp.register(plugin))
    try:
        report = armfp.testing.check(kind.name, params={"total": total})
    finally:
        armfp.unregister(plugin)
    for check in report.failures:
        why = f"The check of `{check.name}` failed. {check.message}"
        call.require(False, "a set that passes the conformance suite", why)
