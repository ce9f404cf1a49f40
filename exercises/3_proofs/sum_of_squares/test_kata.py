import sympy

import armfp
from armfp.kata import close, task
from armfp.plugin import Certificate, Parameter, SecondOrderCone, UncertaintySet, auxiliary, dot


class Ball(UncertaintySet):
    name = "ball"
    radius = Parameter("the radius")
    centre = Parameter("the centre", axes=1)

    def constraints(self, zeta):
        offset = [z - middle for z, middle in zip(zeta, self.centre, strict=True)]
        return [SecondOrderCone(offset, self.radius)]


def balls(rng):
    for size, radius in (2, 1), (1, rng.randint(2, 9)), (3, rng.randint(2, 9)):
        yield list(auxiliary("p", size)), list(auxiliary("zeta", size)), sympy.Integer(radius)


def prove(call, radius, centre):
    call.require(isinstance(call.value, Certificate), "a Certificate")
    uncertainty = Ball(radius=radius, centre=centre)
    report = armfp.verify(uncertainty, certificate=call.value, dim=len(centre), time_limit=None)
    call.require(report.verdict == "proved", "a proof that the checker accepts", report.reason)


@task(1, "witness: the worst point, in symbols")
def test_witness(answer, rng):
    for p, _, radius in balls(rng):
        call = answer.call("witness", p, radius)
        shaped = isinstance(call.value, list | tuple | sympy.MatrixBase) and len(call.value) == len(
            p
        )
        call.require(shaped, "a list with one formula for each entry of p")
        for _ in range(3):
            row = [rng.choice([-1, 1]) * rng.randint(2, 9) for _ in p]
            point = list(sympy.Matrix(call.value).subs(dict(zip(p, row, strict=True))))
            why = f"At p = {row} its squared length is {dot(point, point)}, not {radius**2}."
            call.require(close(dot(point, point), radius**2), "a point of the boundary", why)
            opposed = close([dot(row, point) * z / radius**2 for z in point], row)
            why = f"At p = {row} it is {point}. Which direction makes p·ζ least?"
            call.require(opposed and dot(row, point) < 0, "the point straight against p", why)


@task(2, "ball: complete the square")
def test_ball(answer, rng):
    for p, zeta, radius in balls(rng):
        prove(answer.call("ball", p, zeta, radius), radius, [0] * len(p))


@task(3, "shifted_ball: move the proof")
def test_shifted_ball(answer, rng):
    for p, zeta, radius in balls(rng):
        centre = [rng.choice([-3, -2, -1, 1, 2, 3]) for _ in p]
        prove(answer.call("shifted_ball", p, zeta, radius, centre), radius, centre)
