from armfp.kata import Network, close, task


def problems(rng):
    """A network, P, and the best guarantee of an affine rule."""
    yield Network(2, [(0, 1), (0, 1)], [3, 3]), [[2], [-2]], 6
    # Before scaling, static is 0, affine is 2 and adjustable is 3.
    scale = rng.randint(1, 9)
    P = [[scale * p for p in row] for row in [(-1, 1), (1, -1), (0, 2), (0, -2), (1, 2)]]
    yield Network(4, Network.example().arcs, [scale * c for c in (2, 2, 3, 3, 4)]), P, 2 * scale
    for k in 1, 1, 2, 3, 20:
        # All rows are multiples of one vector, so the factors act as one. A rule can then follow
        # the line between the best flows of the two extreme days.
        network = Network.random(rng)
        shape = [rng.choice([-1, 1]) for _ in range(k)]
        swing = [rng.randint(-c, c) for c in network.capacity]
        arcs = list(zip(network.capacity, swing, strict=True))
        ends = [[k * (c + end * s) for c, s in arcs] for end in (-1, 1)]
        scaled = Network(network.n, network.arcs, [k * c for c in network.capacity])
        yield scaled, [[s * w for w in shape] for s in swing], min(map(scaled.max_flow_value, ends))


def worst_corner(row):
    return [-1 if entry > 0 else 1 for entry in row]


def least(constant, row):
    return constant + sum(entry * z for entry, z in zip(row, worst_corner(row), strict=True))


@task(1, "for_all: one robust constraint")
def test_for_all(answer, rng):
    LP, for_all = answer.get("LP"), answer.get("for_all")
    for row in [[3, -4], *(rng.sample(range(-20, 21), k) for k in (1, 2, 3, 20))]:

        def largest_t(row=row):
            lp = LP()
            t, one = lp.variable(), lp.variable()
            lp.zero(one - 1)
            lp.nonnegative(1000 - t)
            for_all(lp, 500 - t, [entry * one for entry in row])
            lp.maximise(t)
            return lp.value(t)

        answer.attempt(f"the largest t allowed by for_all(lp, 500 - t, {row})", largest_t).expect(
            least(500, row),
            (1000, "Nothing limits t. Is the constant tied to the new variables?"),
            *(
                (500 - sum(map(size, row)), "Each new variable must cover both signs of its entry.")
                for size in (lambda w: w, lambda w: -w, lambda w: max(w, 0), lambda w: max(-w, 0))
            ),
        )


@task(2, "affine_rule: the whole model")
def test_affine_rule(answer, rng):
    for network, P, best in problems(rng):
        call = answer.call("affine_rule", network.n, network.arcs, network.capacity, P)
        base, reactions = call.parts("x0", "Y")
        x0, Y = base.vector(len(P)), reactions.matrix(len(P), len(P[0]))
        columns = list(zip(*Y, strict=True))
        for node in range(1, network.n - 1):
            balanced = all(close(network.net_outflow(flow, node), 0) for flow in [x0, *columns])
            why = f"Node {node} leaks for some ζ. Balance x0 and every column of Y."
            call.require(balanced, "a rule that conserves flow", why)
        for a, arc in enumerate(network.arcs):
            lowest = least(x0[a], Y[a])
            why = f"At ζ = {worst_corner(Y[a])}, arc {a}, {arc}, carries {lowest:g}."
            call.require(lowest >= -1e-6, "a flow that is never negative", why)
            row = [p - y for p, y in zip(P[a], Y[a], strict=True)]
            spare = least(network.capacity[a] - x0[a], row)
            why = f"At ζ = {worst_corner(row)}, arc {a}, {arc}, is {-spare:g} over its capacity."
            call.require(spare >= -1e-6, "a flow that always fits", why)
        value = least(network.net_outflow(x0), [network.net_outflow(column) for column in columns])
        why = f"Yours guarantees {value:g}. Maximise the value on the worst day, not at ζ = 0."
        call.require(close(value, best), f"a guarantee of {best:g}", why)
