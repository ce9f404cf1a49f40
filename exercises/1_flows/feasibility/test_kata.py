from armfp.kata import Network, task


def flows(rng):
    """Feasible flows, and flows with a few entries spoilt."""
    for flow in [4, 2, 1, 3, 3], [5, 2, 2, 3, 4], [5, 2, 1, 3, 3], [2, 2, -1, 3, 1], [0] * 5:
        yield Network.example(), flow
    yield Network(3, [(0, 1), (1, 0), (1, 2)], [5, 5, 5]), [5, 2, 3]
    for _ in range(30):
        network = Network.random(rng)
        flow = network.random_flow(rng)
        for a in rng.sample(range(len(flow)), rng.randint(0, 2)):
            flow[a] = rng.choice([-1, flow[a] + 1, network.capacity[a] + 1])
        yield network, flow


@task(1, "bad_arcs: the capacity rule")
def test_bad_arcs(answer, rng):
    for network, flow in flows(rng):
        over = {a for a, x in enumerate(flow) if x > network.capacity[a]}
        full = {a for a, x in enumerate(flow) if x == network.capacity[a]}
        negative = {a for a, x in enumerate(flow) if x < 0}
        empty = {a for a, x in enumerate(flow) if x == 0}
        answer.call("bad_arcs", network.capacity, flow).expect(
            over | negative,
            (over, "A negative flow would run against its arc. The rule has two sides."),
            (over | negative | full, "An arc may be exactly full."),
            (over | negative | empty, "An arc may be empty."),
        )


@task(2, "bad_nodes: conservation")
def test_bad_nodes(answer, rng):
    for network, flow in flows(rng):
        uneven = {node for node in range(network.n) if network.net_outflow(flow, node)}
        inner = uneven - {0, network.n - 1}
        one_sided = "A node may neither lose flow nor make it. Check both directions."
        answer.call("bad_nodes", network.n, network.arcs, flow).expect(
            inner,
            (uneven, "The source and the sink need not balance: flow starts and ends there."),
            ({node for node in inner if network.net_outflow(flow, node) > 0}, one_sided),
            ({node for node in inner if network.net_outflow(flow, node) < 0}, one_sided),
        )


@task(3, "flow_value: the value of a feasible flow")
def test_flow_value(answer, rng):
    for network, flow in flows(rng):
        call = answer.call("flow_value", network.n, network.arcs, network.capacity, flow)
        if fault := network.flow_fault(flow):
            call.require(call.value is None, "None", fault)
            continue
        leaving = sum(x for (tail, _), x in zip(network.arcs, flow, strict=True) if tail == 0)
        call.expect(
            network.net_outflow(flow),
            (None, "This flow keeps both rules, so it has a value."),
            (sum(flow), "That counts each unit once for every arc it uses. Count at the source."),
            (leaving, "Flow that comes back into the source never reaches the sink: subtract it."),
        )
