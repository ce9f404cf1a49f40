from itertools import product

from armfp.kata import Network, task


def rules(rng):
    """A network, P, and a rule that conserves flow but may break its bounds."""
    pipes = Network(2, [(0, 1), (0, 1)], [3, 3])
    yield pipes, [[2], [-2]], [3, 3], [[2], [-2]]
    yield pipes, [[2], [-2]], [3, 1], [[2], [0]]
    for _ in range(15):
        network, k = Network.random(rng), rng.randint(1, 3)
        x0, *others = (network.random_flow(rng) for _ in range(k + 1))
        Y = [[other[a] - x for other in others] for a, x in enumerate(x0)]
        yield network, [[rng.randint(-2, 2) for _ in range(k)] for _ in x0], x0, Y


def at(constants, rows, zeta):
    moves = (sum(y * z for y, z in zip(row, zeta, strict=True)) for row in rows)
    return [constant + move for constant, move in zip(constants, moves, strict=True)]


def at_corners(constants, rows):
    return [at(constants, rows, corner) for corner in product((-1, 1), repeat=len(rows[0]))]


@task(1, "flow_at: follow the rule")
def test_flow_at(answer, rng):
    for _, _, x0, Y in rules(rng):
        zeta = [rng.choice([-1, -0.5, 0.5, 1]) for _ in Y[0]]
        answer.call("flow_at", x0, Y, zeta).expect(
            at(x0, Y, zeta), (at([0] * len(x0), Y, zeta), "That is the change alone. Add x0.")
        )


@task(2, "margins: does it always fit?")
def test_margins(answer, rng):
    for network, P, x0, Y in rules(rng):
        flows, spare = answer.call("margins", network.capacity, P, x0, Y).parts(
            "least flows", "least spare"
        )
        loads = list(zip(*at_corners(x0, Y), strict=True))
        limits = list(zip(*at_corners(network.capacity, P), strict=True))
        flows.expect([min(load) for load in loads], (x0, "The flow moves with ζ, and can dip."))
        arcs = list(zip(limits, loads, strict=True))
        spare.expect(
            [min(c - x for c, x in zip(limit, load, strict=True)) for limit, load in arcs],
            (
                [min(limit) - max(load) for limit, load in arcs],
                "That sets the least capacity against the greatest flow. Both see the same ζ.",
            ),
            ([c - x for c, x in zip(network.capacity, x0, strict=True)], "That is only ζ = 0."),
        )


@task(3, "guarantee: the value on the worst day")
def test_guarantee(answer, rng):
    for network, _, x0, Y in rules(rng):
        flows = at_corners(x0, Y)
        values = [network.net_outflow(flow) for flow in flows]
        answer.call("guarantee", network.arcs, x0, Y).expect(
            min(values),
            (network.net_outflow(x0), "That is the value at ζ = 0. Some days are worse."),
            (max(values), "That is the best case."),
            (
                network.net_outflow([min(load) for load in zip(*flows, strict=True)]),
                "The arcs are not all at their lowest on one day. Add their rows first.",
            ),
        )
