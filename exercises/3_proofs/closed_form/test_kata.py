from itertools import product

import sympy

import armfp
from armfp.kata import task
from armfp.plugin import auxiliary, dot

C, ALPHA = sympy.Symbol("c", real=True), sympy.Symbol("alpha", nonnegative=True)


def prove(answer, function, size, uncertainty, *numbers, params=None, advice=None):
    """Ask the checker. `advice` may add to its reason, given the formula and p."""
    p = list(auxiliary("p", size))
    call = answer.call(function, C, ALPHA, p, *numbers)
    call.require(isinstance(call.value, sympy.Expr), "a sympy expression")
    result = armfp.verify(uncertainty, claim=call.value, dim=size, params=params, time_limit=None)
    if result.verdict != "proved":
        lines = [result.reason, result.counterexample, advice and advice(call.value, p)]
        why = "\n".join(str(line) for line in lines if line)
        call.require(False, f"a formula that can be proved, but it is {result.verdict}", why)


@task(1, "ball: a formula with a root")
def test_ball(answer, rng):
    def advice(formula, p):
        if sympy.expand(C - ALPHA * dot(p, p) - formula) == 0:
            return "Doubling p should double the loss. Is a square root missing?"

    for size in 2, 1, rng.randint(3, 5):
        prove(answer, "ball", size, "ellipsoid", advice=advice)


@task(2, "diamond: a formula with cases")
def test_diamond(answer, rng):
    for size in 2, 1, 3:
        prove(answer, "diamond", size, "budget", params={"gamma": 1})


@task(3, "lopsided_box: a set that is not symmetric")
def test_lopsided_box(answer, rng):
    def advice(formula, p):
        return "This set is not symmetric. Try each end by hand, for p1 = 1 and for p1 = −1."

    for size, low, high in (1, -1, 3), (2, -rng.randint(4, 99), rng.randint(1, 3)), (2, 1, 2):
        corners = {"points": list(product((low, high), repeat=size))}
        prove(answer, "lopsided_box", size, "scenarios", low, high, params=corners, advice=advice)
