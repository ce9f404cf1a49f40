import math

from armfp.kata import Network, close, task

LOSSES = {(0, 0): 0, (1, 0): 1, (0, -2): 2, (3, -4): 5, (-4, -3): 5, (1.5, 2): 2.5}


def require_overflow(point, nominal, row, x):
    zeta = point.vector(len(row))
    length = math.hypot(*zeta)
    point.require(length <= 1 + 1e-9, "a point of the unit ball", f"Its length is {length:g}.")
    capacity = nominal + sum(p * z for p, z in zip(row, zeta, strict=True))
    why = f"There the arc holds {capacity:g}, and {x:g} fits."
    if capacity > nominal:
        why += " That ζ helps the arc, like the one in equation (38)."
    point.require(x > capacity + 1e-9, "a point at which the arc overflows", why)


@task(1, "counterexample: allowed by (40), and yet too much")
def test_counterexample(answer, rng):
    generated = [
        (rng.randint(15, 40), rng.sample(range(-7, 8), rng.randint(2, 4))) for _ in range(15)
    ]
    for nominal, row in [(10, [3, -4]), *generated]:
        flow, point = answer.call("counterexample", nominal, row).parts("x", "zeta")
        x, limit = flow.number(), nominal + math.hypot(*row)
        why = "A counterexample has to satisfy the claim's own condition."
        flow.require(0 <= x <= limit + 1e-9, f"a flow between 0 and {limit:g}", why)
        require_overflow(point, nominal, row, x)


@task(2, "audit: find the arc that overflows")
def test_audit(answer, rng):
    cases = [([10, 6], [(3, -4), (0, -2)], [4.5, x]) for x in (5, 3.5)]
    cases.append(([10, 6], [(3, -4), (0, 0)], [2, 7]))
    for _ in range(25):
        rows = rng.choices(list(LOSSES), k=rng.randint(2, 4))
        nominal = [rng.randint(8, 20) for _ in rows]
        limits = [c - LOSSES[row] for c, row in zip(nominal, rows, strict=True)]
        cases.append(
            (nominal, rows, [limit + rng.choice([-2, -1, -0.25, 0.5]) for limit in limits])
        )
    for nominal, rows, flow in cases:
        call = answer.call("audit", nominal, [list(row) for row in rows], flow)
        if all(flow[a] + LOSSES[row] <= nominal[a] for a, row in enumerate(rows)):
            call.require(call.value is None, "None", "Each arc fits even its worst case.")
            continue
        why = "An arc that fits the nominal capacity can still overflow elsewhere in the ball."
        call.require(call.value is not None, "(arc, zeta)", why)
        arc, point = call.parts("arc", "zeta")
        arc.require(arc.number() in range(len(rows)), "the index of an arc")
        a = int(arc.number())
        require_overflow(point, nominal[a], rows[a], flow[a])


@task(3, "refuting_cut: too good to be robust")
def test_refuting_cut(answer, rng):
    for network in [Network.example(), *(Network.random(rng) for _ in range(12))]:
        best = network.max_flow_value()
        for claimed in best + 0.5, best, best - 1:
            call = answer.call("refuting_cut", network.n, network.arcs, network.capacity, claimed)
            if claimed <= best:
                why = "A cut that can carry the claim does not refute it: P might be zero."
                call.require(call.value is None, "None", why)
            else:
                small = [
                    s
                    for s, cut in network.cuts()
                    if sum(network.capacity[a] for a in cut) < claimed
                ]
                call.require(
                    any(close(call.value, side) for side in small),
                    f"a side whose nominal capacity is below {claimed}",
                    "ζ = 0 is in the ball, so every nominal cut bounds the robust value.",
                )
