from itertools import product

from armfp.kata import Network, close, task


def problems(rng):
    yield Network.example(), [[0, 2], [1, 0], [0, 0], [-1, 0], [0, 1]]
    yield Network(2, [(0, 1), (0, 1)], [3, 3]), [[2], [-2]]
    for _ in range(15):
        network, k = Network.random(rng), rng.randint(2, 3)
        P = [[rng.randint(-2, 2) for _ in range(k)] for _ in network.arcs]
        yield Network(network.n, network.arcs, [c + 5 for c in network.capacity]), P


def capacities(network, P, zeta):
    moves = (sum(p * z for p, z in zip(row, zeta, strict=True)) for row in P)
    return [c + move for c, move in zip(network.capacity, moves, strict=True)]


def days(network, P):
    """The capacities at each corner of the box."""
    return [capacities(network, P, corner) for corner in product((-1, 1), repeat=len(P[0]))]


@task(1, "worst_capacity: one cut, one ζ")
def test_worst_capacity(answer, rng):
    for network, P in problems(rng):
        corners = days(network, P)
        for side, cut in network.cuts():
            totals = [sum(day[a] for a in cut) for day in corners]
            answer.call("worst_capacity", network.arcs, network.capacity, P, side).expect(
                min(totals),
                (max(totals), "That is the best case."),
                (
                    sum(min(day[a] for day in corners) for a in cut),
                    "That gives each arc its own ζ, as the static model does. Add the rows first.",
                ),
            )


@task(2, "worst_day: the adversary's choice")
def test_worst_day(answer, rng):
    for network, P in problems(rng):
        call = answer.call("worst_day", network.n, network.arcs, network.capacity, P)
        zeta = call.vector(len(P[0]))
        call.require(max(map(abs, zeta)) <= 1 + 1e-9, "a point with every entry in [−1, 1]")
        value = network.max_flow_value(capacities(network, P, zeta))
        least = min(map(network.max_flow_value, days(network, P)))
        call.require(
            close(value, least),
            f"a day on which the maximum flow is {least}",
            f"On yours it is {value:g}, which is not the worst. Go against the summed row of the "
            "worst cut, which need not be the nominal bottleneck.",
        )


@task(3, "value_of_waiting: adjustable less static")
def test_value_of_waiting(answer, rng):
    for network, P in problems(rng):
        corners = days(network, P)
        adjustable = min(map(network.max_flow_value, corners))
        static = network.max_flow_value([min(arc) for arc in zip(*corners, strict=True)])
        answer.call("value_of_waiting", network.n, network.arcs, network.capacity, P).expect(
            adjustable - static,
            (static - adjustable, "Waiting never hurts: subtract the static value."),
            (adjustable, "That is the adjustable value itself."),
            (network.max_flow_value() - static, "Even a flow that waits can fall below nominal."),
        )
