import math

from armfp.kata import Network, close, task


def rules(rng):
    for base, Q in (6, [1, 0]), (6, [0, 0]), (5, [0, 0]), (5, [1, 0]), (6, [1, -1]):
        yield Network.example(), [4, 2, 1, 3, 3], base, Q
    for _ in range(20):
        network = Network.random(rng)
        flow = network.random_flow(rng)
        Q = [rng.choice([0, 0, -2, 1]) for _ in range(rng.randint(1, 3))]
        yield network, flow, network.net_outflow(flow) + rng.choice([0, 0, 1]), Q


def at_source(network, flow, base, Q, zeta):
    closed = Network(network.n, [*network.arcs, (network.n - 1, 0)], [])
    return closed.net_outflow([*flow, base + sum(q * z for q, z in zip(Q, zeta, strict=True))])


@task(1, "imbalance: conservation at the source")
def test_imbalance(answer, rng):
    for network, flow, base, Q in rules(rng):
        zeta = [0.5, *(rng.choice([-0.5, 0, 0.25]) for _ in Q[1:])]
        expected = at_source(network, flow, base, Q, zeta)
        answer.call("imbalance", network.arcs, flow, base, Q, zeta).expect(
            expected,
            (-expected, "Count what leaves the source as positive."),
            (2 * network.net_outflow(flow) - expected, "The return arc enters the source."),
        )


@task(2, "breaking_point: Q must be zero")
def test_breaking_point(answer, rng):
    for network, flow, base, Q in rules(rng):
        call = answer.call("breaking_point", network.arcs, flow, base, Q)
        if base == network.net_outflow(flow) and not any(Q):
            call.require(call.value is None, "None", "This rule is the constant that balances.")
            continue
        wanted = "a point of the unit ball at which the source does not balance"
        why = "The balance must hold for every ζ. Check the constant, and each entry of Q."
        call.require(call.value is not None, wanted, why)
        zeta = call.vector(len(Q))
        call.require(math.hypot(*zeta) <= 1 + 1e-9, wanted, "That point is outside the ball.")
        broken = not close(at_source(network, flow, base, Q, zeta), 0)
        call.require(broken, wanted, "At that very point the terms cancel. Try another.")


@task(3, "partners: who else has to adapt")
def test_partners(answer, rng):
    for network, _, _, Q in rules(rng):
        call = answer.call("partners", network.n, network.arcs, Q)
        Y = call.matrix(len(network.arcs), len(Q))
        for j, column in enumerate(zip(*Y, strict=True)):
            for node in range(network.n - 1):
                sent, wanted = network.net_outflow(column, node), Q[j] if node == 0 else 0
                call.require(
                    close(sent, wanted),
                    f"column {j} to have a net outflow of {wanted} at node {node}",
                    f"It has {sent:g}. Each column is itself a flow: send it along one path.",
                )
