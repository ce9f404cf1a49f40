import armfp
from armfp.kata import task
from armfp.plugin import Certificate, Parameter, UncertaintySet, auxiliary


class Box(UncertaintySet):
    name = "box"
    low = Parameter("the lower end")
    high = Parameter("the upper end")

    def constraints(self, zeta):
        return [z >= self.low for z in zeta] + [z <= self.high for z in zeta]


class Corner(UncertaintySet):
    name = "corner"
    total = Parameter("the largest sum")

    def constraints(self, zeta):
        return [z >= 0 for z in zeta] + [sum(zeta) <= self.total]


def prove(call, uncertainty, size):
    cases = call.value if isinstance(call.value, list | tuple) else [call.value]
    shaped = cases and all(isinstance(case, Certificate) for case in cases)
    call.require(shaped, "a Certificate, or a list of them")
    report = armfp.verify(uncertainty, certificate=cases, dim=size, time_limit=None)
    call.require(report.verdict == "proved", "a proof that the checker accepts", report.reason)


@task(1, "interval: a proof by two cases")
def test_interval(answer, rng):
    (p,) = auxiliary("p", 1)
    for low, high in [(-1, 3), *(sorted(rng.sample(range(-9, 10), 2)) for _ in range(3))]:
        prove(answer.call("interval", p, low, high), Box(low=low, high=high), 1)


@task(2, "box: one factor at a time")
def test_box(answer, rng):
    for size in 1, 2, rng.randint(3, 4):
        prove(answer.call("box", list(auxiliary("p", size))), Box(low=-1, high=1), size)


@task(3, "corner: a case for each corner")
def test_corner(answer, rng):
    for size, total in (1, 1), (2, rng.randint(2, 9)), (3, rng.randint(2, 9)):
        prove(answer.call("corner", list(auxiliary("p", size)), total), Corner(total=total), size)
