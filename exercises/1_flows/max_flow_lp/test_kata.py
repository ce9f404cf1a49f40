from scipy.optimize import linprog

from armfp.kata import Network, close, task


def networks(rng):
    tempting = Network(3, [(0, 1), (1, 0), (1, 2)], [1, 4, 5])
    return [Network.example(), tempting, *(Network.random(rng) for _ in range(8))]


def require_maximum(call, network, flow, advice):
    best, value = network.max_flow_value(), network.net_outflow(flow)
    wanted = f"a feasible flow of value {best}"
    call.require(not network.flow_fault(flow), wanted, network.flow_fault(flow))
    call.require(close(value, best), wanted, f"Its flow has value {value:g}. {advice}")


@task(1, "flow_lp: the model")
def test_flow_lp(answer, rng):
    for network in networks(rng):
        call = answer.call("flow_lp", network.n, network.arcs, network.capacity)
        cost, equations, bounds = call.parts("cost", "A_eq", "bounds")
        size = len(network.arcs) + 1
        rows = equations.matrix(len(equations.value), size)
        result = linprog(cost.vector(size), A_eq=rows, b_eq=[0] * len(rows), bounds=bounds.value)
        call.require(
            result.success,
            "an LP that has an optimum",
            "It is unbounded or infeasible. Is the return arc in A_eq? Has each arc its bounds?",
        )
        advice = "linprog minimises: what must the return arc cost? And which way does it point?"
        require_maximum(call, network, list(result.x[:-1]), advice)


@task(2, "max_flow: solve it")
def test_max_flow(answer, rng):
    for network in networks(rng):
        call = answer.call("max_flow", network.n, network.arcs, network.capacity)
        size = len(network.arcs)
        call.require(len(call.vector()) != size + 1, f"{size} numbers", "Leave out the return arc.")
        require_maximum(call, network, call.vector(size), "Solve the LP of task 1.")


@task(3, "heights: the dual")
def test_heights(answer, rng):
    for network in networks(rng):
        call = answer.call("heights", network.n, network.arcs, network.capacity)
        height = call.vector(network.n)
        call.require(close([height[0], height[-1]], [1, 0]), "1 at the source and 0 at the sink")
        drops = [max(0, height[tail] - height[head]) for tail, head in network.arcs]
        bound = sum(c * drop for c, drop in zip(network.capacity, drops, strict=True))
        call.require(
            close(bound, network.max_flow_value()),
            f"heights whose bound is {network.max_flow_value()}",
            f"Yours give {bound:g}. An arc is paid for where the height drops from tail to head.",
        )
