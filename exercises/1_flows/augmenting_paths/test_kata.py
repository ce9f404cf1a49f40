from armfp.kata import Network, close, task

UNITS = Network(4, Network.example().arcs, [1] * 5)
# The shortest path, 0→1→4→7, takes arcs that the two long paths need.
DETOURS = Network(
    8, [(0, 1), (1, 4), (4, 7), (0, 2), (2, 3), (3, 4), (1, 5), (5, 6), (6, 7)], [1] * 9
)
BACKWARDS = "An arc that carries flow can also be taken backwards, from its head to its tail."


def flows(rng):
    yield Network.example(), [0] * 5
    yield Network.example(), [4, 2, 1, 3, 3]
    yield UNITS, [1, 0, 1, 0, 1]
    for _ in range(30):
        network = Network.random(rng)
        yield network, network.random_flow(rng)


def spread(moves):
    nodes = {0}
    for _ in moves:
        nodes |= {end for start, end in moves if start in nodes}
    return nodes


@task(1, "reachable: the residual moves")
def test_reachable(answer, rng):
    for network, flow in flows(rng):
        forwards = [arc for a, arc in enumerate(network.arcs) if flow[a] < network.capacity[a]]
        backwards = [arc[::-1] for a, arc in enumerate(network.arcs) if flow[a]]
        expected = spread(forwards + backwards)
        answer.call("reachable", network.arcs, network.capacity, flow).expect(
            expected,
            (spread(forwards), BACKWARDS),
            (expected - {0}, "Node 0 is reached too, by making no move."),
            (spread(network.arcs), "A full arc has no room to go forwards, nor an empty one back."),
        )


@task(2, "augment: one step up")
def test_augment(answer, rng):
    for network, flow in flows(rng):
        call = answer.call("augment", network.n, network.arcs, network.capacity, flow)
        value = network.net_outflow(flow)
        if value == network.max_flow_value():
            call.require(call.value is None, "None", f"A cut of capacity {value} is full already.")
            continue
        wanted = f"a feasible flow of value above {value}"
        call.require(call.value is not None, wanted, f"There is an augmenting path. {BACKWARDS}")
        better = call.vector(len(flow))
        fault = network.flow_fault(better)
        call.require(not fault, wanted, f"{fault} Push the least room; a move back subtracts it.")
        call.require(network.net_outflow(better) > value, wanted, "The value has not risen.")


@task(3, "max_flow: a flow and the cut that proves it")
def test_max_flow(answer, rng):
    wide = Network(4, UNITS.arcs, [10**9, 10**9, 1, 10**9, 10**9])
    generated = [Network.random(rng) for _ in range(25)]
    for network in [Network.example(), DETOURS, *generated, wide]:
        call = answer.call("max_flow", network.n, network.arcs, network.capacity)
        flow, side = call.parts("flow", "side")
        x, best = flow.vector(len(network.arcs)), network.max_flow_value()
        flow.require(not network.flow_fault(x), "a feasible flow", network.flow_fault(x))
        value = network.net_outflow(x)
        flow.require(close(value, best), f"value {best}", f"Yours has value {value:g}. {BACKWARDS}")
        cuts = [cut for nodes, cut in network.cuts() if close(side.value, nodes)]
        side.require(cuts, f"a set of nodes that holds 0 and not {network.n - 1}")
        capacity = sum(network.capacity[a] for a in cuts[0])
        side.require(
            capacity == best,
            f"a cut of capacity {best}",
            f"Yours has capacity {capacity}, which proves nothing about {best}. "
            "Where does the last search stop?",
        )
