from armfp.kata import Network, close, task


def networks(rng):
    return [Network.example(), *(Network.random(rng) for _ in range(20))]


@task(1, "cut_capacity: the arcs that leave a side")
def test_cut_capacity(answer, rng):
    for network in networks(rng):
        for side, cut in network.cuts():
            leaving = sum(network.capacity[a] for a in cut)
            arcs = list(zip(network.arcs, network.capacity, strict=True))
            entering = sum(c for (tail, head), c in arcs if head in side and tail not in side)
            inside = sum(c for arc, c in arcs if set(arc) <= side)
            answer.call("cut_capacity", network.arcs, network.capacity, side).expect(
                leaving,
                (leaving + entering, "That counts arcs that enter the side. They let nothing out."),
                (leaving - entering, "An entering arc may stay empty, so it takes nothing away."),
                (leaving + inside, "An arc with both ends in the side does not cross the fence."),
                (entering, "Those are the arcs that enter the side. An arc is (tail, head)."),
            )


@task(2, "flow_across: every cut sees the same flow")
def test_flow_across(answer, rng):
    generated = [(network, network.random_flow(rng)) for network in networks(rng)]
    for network, flow in [(Network.example(), [4, 2, 1, 3, 3]), *generated]:
        for side, cut in network.cuts():
            answer.call("flow_across", network.arcs, flow, side).expect(
                network.net_outflow(flow),
                (sum(flow[a] for a in cut), "Some of that flow comes back in: subtract it."),
            )


@task(3, "minimum_cut: the best bound")
def test_minimum_cut(answer, rng):
    for network in networks(rng):
        call = answer.call("minimum_cut", network.n, network.arcs, network.capacity)
        cuts = [(sum(network.capacity[a] for a in cut), side) for side, cut in network.cuts()]
        found = [capacity for capacity, side in cuts if close(call.value, side)]
        call.require(found, f"a set of nodes that holds 0 and not {network.n - 1}")
        least, best = min(cuts, key=lambda cut: cut[0])
        call.require(
            found[0] == least,
            f"a side of capacity {least}",
            f"Yours has capacity {found[0]}, and {best} is smaller. Is every side tried?",
        )
