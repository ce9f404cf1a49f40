import math

from armfp.kata import Network, task

LOSSES = {(0, 0): 0, (1, 0): 1, (0, 1): 1, (0, -2): 2, (3, 4): 5, (-4, 3): 5, (1.5, -2): 2.5}


def problems(rng):
    yield Network.example(), [[3, 4], [0, 1], [0, 0], [1, 0], [0, 1]]
    for _ in range(12):
        network = Network.random(rng)
        roomy = Network(network.n, network.arcs, [c + 5 for c in network.capacity])
        yield roomy, [list(rng.choice(list(LOSSES))) for _ in network.arcs]


def robust(network, P, alpha):
    return [c - alpha * LOSSES[tuple(row)] for c, row in zip(network.capacity, P, strict=True)]


def value(network, P, alpha):
    return network.max_flow_value(robust(network, P, alpha))


@task(1, "cut_line: intercept and slope")
def test_cut_line(answer, rng):
    for network, P in problems(rng):
        for side, cut in network.cuts():
            start, end = (sum(robust(network, P, alpha)[a] for a in cut) for alpha in (0, 1))
            together = math.hypot(*(sum(P[a][j] for a in cut) for j in (0, 1)))
            answer.call("cut_line", network.arcs, network.capacity, P, side).expect(
                (start, end - start),
                ((start, start - end), "Capacity falls as α grows, so the slope is negative."),
                ((end - start, start), "The intercept comes first."),
                (
                    (start, -together),
                    "That lets the rows offset each other, as they will in chapter 5. "
                    "A fixed flow must fit each arc in its own worst case.",
                ),
                (
                    (start, -sum(abs(p) for a in cut for p in P[a])),
                    "That is the box's slope. The set here is the ball.",
                ),
            )


@task(2, "static_value: the lowest line")
def test_static_value(answer, rng):
    for network, P in problems(rng):
        first_cut = min(network.cuts(), key=lambda cut: sum(network.capacity[a] for a in cut[1]))[1]
        for alpha in 0, 0.5, 1:
            answer.call("static_value", network.n, network.arcs, network.capacity, P, alpha).expect(
                value(network, P, alpha),
                (
                    sum(robust(network, P, alpha)[a] for a in first_cut),
                    "That follows the cut that is least at α = 0. Another has overtaken it.",
                ),
            )


@task(3, "marginal_change: the price of more caution")
def test_marginal_change(answer, rng):
    step = 2**-12
    for network, P in problems(rng):
        for alpha in 0, 0.25, 0.5:
            left, here, right = (value(network, P, alpha + k * step) for k in (-1, 0, 1))
            arguments = network.n, network.arcs, network.capacity, P, alpha
            answer.call("marginal_change", *arguments).expect(
                (right - here) / step,
                ((here - left) / step, "Cuts tie here. The one that falls fastest takes over."),
                ((here - right) / step, "The value falls, so the slope is negative."),
            )
