from armfp.kata import Network, task


def networks(rng):
    return [Network.example(), *(Network.random(rng) for _ in range(20))]


def balances(network):
    """What one unit on each arc does to each node."""
    m = len(network.arcs)
    units = [[int(a == b) for b in range(m)] for a in range(m)]
    return [[network.net_outflow(unit, node) for unit in units] for node in range(network.n)]


@task(1, "incidence_matrix: a row for each node, a column for each arc")
def test_incidence_matrix(answer, rng):
    for network in networks(rng):
        call = answer.call("incidence_matrix", network.n, network.arcs)
        rows = call.matrix(network.n, len(network.arcs))
        expected = balances(network)
        call.expect(
            expected,
            (
                [[-entry for entry in row] for row in expected],
                "Every sign is flipped. In this course +1 marks the node that an arc leaves.",
            ),
            (
                [[abs(entry) for entry in row] for row in expected],
                "This forgets which way each arc points. Its head takes −1.",
            ),
            (
                [rows[0]] * network.n,
                "All the rows are equal. [[0] * m] * n repeats the same list n times: "
                "make a new list for each row.",
            ),
        )


@task(2, "net_outflow: the product Ax")
def test_net_outflow(answer, rng):
    generated = [(net, [rng.randint(0, 9) for _ in net.arcs]) for net in networks(rng)]
    for network, flow in [(Network.example(), [4, 2, 1, 3, 3]), *generated]:
        expected = [network.net_outflow(flow, node) for node in range(network.n)]
        answer.call("net_outflow", balances(network), flow).expect(
            expected,
            ([-x for x in expected], "That is the net inflow. The matrix has the signs already."),
        )


@task(3, "close_the_loop: a return arc makes Ax = 0")
def test_close_the_loop(answer, rng):
    with_a_cycle = Network(3, [(0, 1), (1, 0), (1, 2)], [5, 5, 5])
    generated = [(network, network.random_flow(rng)) for network in networks(rng)]
    for network, flow in [
        (Network.example(), [4, 2, 1, 3, 3]),
        (with_a_cycle, [5, 2, 3]),
        *generated,
    ]:
        sink = network.n - 1
        arcs, closed = answer.call("close_the_loop", network.n, network.arcs, flow).parts(
            "arcs", "flow"
        )
        arcs.expect(
            [*network.arcs, (sink, 0)],
            ([*network.arcs, (0, sink)], "The return arc runs from the sink back to the source."),
        )
        arriving = -network.net_outflow(flow, sink)
        leaving = sum(x for (tail, _), x in zip(network.arcs, flow, strict=True) if tail == 0)
        closed.expect(
            [*flow, arriving],
            ([*flow, -arriving], "The return arc carries a positive amount, like any other arc."),
            ([*flow, leaving], "Some of what leaves the source comes back by an ordinary arc."),
        )
