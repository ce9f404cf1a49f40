"""armfp and its peers. Each takes a network and returns the call to time, which gives the value.

What a peer does before it returns that call is not timed. armfp's call does all its work.
"""

import numpy as np
from networks import DEVIATION, Arrays

GAMMA = 2


def _options(uncertainty, deviation=DEVIATION, factors=None, gamma=GAMMA):
    params = {"gamma": gamma} if uncertainty == "budget" else None
    moves = {"deviation": f"{deviation:.0%}"} if factors is None else {"factors": factors}
    return {"set": uncertainty, "params": params, **moves}


def _optimal_value(problem, model):
    import armfp

    result = armfp.solve(problem, model)
    assert result.status == "optimal"
    return result.value


def problem_of(net: Arrays, uncertainty, gamma=GAMMA):
    import armfp

    arrays, ends = (net.tails, net.heads, net.capacities), {"source": net.source, "sink": net.sink}
    options = _options(uncertainty, net.deviation, net.factors, gamma)
    return armfp.from_arrays(*arrays, **ends, **options)


def armfp_arrays(net: Arrays, model, uncertainty, gamma=GAMMA):
    return lambda: _optimal_value(problem_of(net, uncertainty, gamma), model)


def armfp_file(path, model, uncertainty):
    import armfp

    return lambda: _optimal_value(armfp.load(path, **_options(uncertainty)), model)


def _robust_tenths(net):
    """Whole capacities, less their deviations, as integers in tenths."""
    return net.capacities * round(10 * (1 - DEVIATION))


def networkx(net: Arrays, *_):
    import networkx as nx

    graph = nx.DiGraph()
    arcs = zip(net.tails.tolist(), net.heads.tolist(), _robust_tenths(net).tolist(), strict=True)
    graph.add_weighted_edges_from(arcs, weight="capacity")
    return lambda: nx.maximum_flow_value(graph, net.source, net.sink) / 10


def ortools(net: Arrays, *_):
    from ortools.graph.python.max_flow import SimpleMaxFlow

    solver = SimpleMaxFlow()
    solver.add_arcs_with_capacity(net.tails, net.heads, _robust_tenths(net))

    def solve():
        solver.solve(net.source, net.sink)
        return solver.optimal_flow() / 10

    return solve


def _outflows(net):
    from scipy.sparse import coo_array

    count = len(net.tails)
    places = (np.concatenate([net.tails, net.heads]), np.tile(np.arange(count), 2))
    return coo_array((np.repeat([1.0, -1.0], count), places)).tocsr()


def rsome(net: Arrays, model, uncertainty):
    import rsome as rso
    from rsome import eco_solver, lpg_solver, ro

    unit, count, outflows = net.capacities.mean(), len(net.tails), _outflows(net).toarray()
    capacities, moves = net.capacities / unit, net.moves.toarray() / unit
    inner = np.delete(outflows, [net.source, net.sink], axis=0)

    def solve():
        program = ro.Model()
        zeta = program.rvar(moves.shape[1])
        ball, budget = [rso.norm(zeta) <= 1], [abs(zeta) <= 1, rso.norm(zeta, 1) <= GAMMA]
        flows = program.dvar(count) if model == "static" else program.ldr(count)
        if model == "affine":
            flows.adapt(zeta)
        program.maxmin(outflows[net.source] @ flows, budget if uncertainty == "budget" else ball)
        program.st(inner @ flows == 0, flows >= 0)
        program.st(flows <= capacities + moves @ zeta)
        program.solve(lpg_solver if uncertainty == "budget" else eco_solver, display=False)
        return program.get() * unit

    return solve


def plain_affine(net: Arrays, _, uncertainty):
    """The whole affine program, written out once and given to Clarabel with its own settings."""
    import clarabel
    from scipy.sparse import block_array, csc_matrix, csr_array, eye_array, hstack, kron, vstack

    def solve():
        unit, (count, factors) = net.capacities.mean(), net.moves.shape
        outflows = _outflows(net)
        inner = outflows[np.setdiff1d(np.arange(net.nodes), [net.source, net.sink])]
        each_column = eye_array(1 + factors)

        # The variables are a row (x⁰, Y) for each arc, and the guarantee. Each row of
        # `constants + matrix @ variables` is a coefficient of a function that must be nonnegative.
        signs = vstack([-eye_array(count), eye_array(count), outflows[[net.source]]])
        functions = 2 * count + 1
        minus_guarantee = -eye_array(functions * (1 + factors), 1, k=-2 * count * (1 + factors))
        matrix = hstack([kron(signs, each_column, "csr"), minus_guarantee])
        constants = np.zeros((functions, 1 + factors))
        constants[:count] = np.column_stack([net.capacities, net.moves.toarray()]) / unit
        constants = constants.ravel()
        cones = [clarabel.SecondOrderConeT(1 + factors)] * functions
        guarantee = matrix.shape[1] - 1
        if uncertainty == "budget":  # f⁰ ≥ Γθ + Σq, with θ + q ≥ ±F and θ, q ≥ 0.
            slopes, sums = np.eye(factors, 1 + factors, 1), np.eye(factors, 1 + factors, 1)
            sums[:, 0] = 1
            on_function = [np.eye(1, 1 + factors), slopes, -slopes, np.zeros((1 + factors,) * 2)]
            on_multipliers = [-np.append(GAMMA, np.ones(factors)), sums, sums, np.eye(1 + factors)]
            rows, multipliers = (
                kron(eye_array(functions), csr_array(np.vstack(part)), "csr")
                for part in (on_function, on_multipliers)
            )
            matrix, constants = hstack([rows @ matrix, multipliers]), rows @ constants
            cones = [clarabel.NonnegativeConeT(len(constants))]

        width = matrix.shape[1]
        equations = kron(inner, each_column, "csr")
        equations.resize((equations.shape[0], width))
        settings = clarabel.DefaultSettings()
        settings.verbose = False
        answer = clarabel.DefaultSolver(
            csc_matrix((width, width)),
            -np.eye(1, width, guarantee).ravel(),
            csc_matrix(-block_array([[equations], [matrix]])),
            np.append(np.zeros(equations.shape[0]), constants),
            [clarabel.ZeroConeT(equations.shape[0]), *cones],
            settings,
        ).solve()
        return -answer.obj_val * unit

    return solve


def scipy_milp(net: Arrays, _, uncertainty):
    """The worst cut, in a side for each node, and a `crosses` and a `falls` for each arc."""
    from scipy.optimize import Bounds, LinearConstraint, milp
    from scipy.sparse import eye_array, hstack

    nodes, count, sizes = net.nodes, len(net.tails), DEVIATION * net.capacities
    lower, upper = np.zeros(nodes + 2 * count + 1), np.ones(nodes + 2 * count + 1)
    lower[net.source], upper[net.sink], upper[-1] = 1, 0, np.inf
    one, binary = eye_array(count), np.arange(len(lower)) < nodes

    def row(crosses=0.0, falls=0.0, loss=0.0):
        return np.concatenate([np.zeros(nodes), crosses + 0 * sizes, falls + 0 * sizes, [loss]])

    def optimum(constraints):
        answer = milp(
            row(net.capacities, loss=-1), constraints=constraints, integrality=binary,
            bounds=Bounds(lower, upper), options={"mip_rel_gap": 1e-9},
        )  # fmt: skip
        return answer.fun, answer.x[nodes : nodes + count] > 0.5

    def solve():
        leaves, none = _outflows(net).T, np.zeros((count, 1))
        rules = [LinearConstraint(hstack([leaves, -one, 0 * one, none]), ub=0)]
        if uncertainty == "budget":
            rules.append(LinearConstraint(hstack([0 * leaves, -one, one, none]), ub=0))
            rules.append(LinearConstraint([row(falls=1), row(falls=-sizes, loss=1)], ub=[GAMMA, 0]))
            return optimum(rules)[0]
        rules.append(LinearConstraint(row(-sizes, loss=1), ub=0))
        while True:
            bound, cut = optimum(rules)
            length = np.linalg.norm(sizes[cut])
            if net.capacities[cut].sum() - length <= bound * (1 + 1e-7):
                return bound
            rules.append(LinearConstraint(row(-(sizes**2) / (2 * length), loss=1), ub=length / 2))

    return solve
