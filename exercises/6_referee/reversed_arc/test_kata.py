from itertools import pairwise

from armfp.kata import Network, close, task

# From Chaerani, Agustini and Rusyaman: three columns of Table II, and one of Table III.
ARCS_II = [
    (1, 2), (1, 3), (2, 3), (2, 4), (2, 5), (3, 4), (3, 5), (4, 7), (5, 4), (5, 6), (4, 6), (6, 7),
    (7, 1),
]  # fmt: skip
TABLE_II = [
    [3.7929, 4.2071, 0.1999, 3.3709, 0.2221, 0.7753, 3.6317, 6, 1.8539, 2, 0, 2, 8],
    [3.4, 3.2, 0, 3.4, 0, 0.4, 2.8, 5.2635, 1.4, 1.4, 0.0635, 1.3365, 6.6],
    [3, 2, 0, 3, 0, 0, 2, 4.2567, 1, 1, 0.2567, 0.7433, 5],
]
ARCS_III = [
    (1, 2), (1, 3), (2, 5), (2, 7), (3, 4), (3, 6), (4, 8), (5, 4), (5, 7), (6, 8), (7, 6), (7, 8),
    (8, 1),
]  # fmt: skip
TABLE_III = [
    104.1759, 115.10188, 42.8248, 61.3511, 58.4124, 56.6064, 95.4278, 37.0154, 5.8093, 56.6064, 0,
    67.1605, 219.1948,
]  # fmt: skip


def table(rng):
    """Arcs, and two rounded columns that balance."""
    paths = [[1, *sorted(rng.sample(range(2, 6), rng.randint(1, 3))), 6, 1] for _ in range(3)]
    arcs = sorted({arc for path in paths for arc in pairwise(path)})
    columns = []
    for used in paths[:2], paths:
        loads = [(list(pairwise(path)), rng.uniform(1, 5)) for path in used]
        columns.append([round(sum(x for way, x in loads if arc in way), 4) for arc in arcs])
    return arcs, columns


def excesses(arcs, flow):
    network = Network(9, arcs, flow)
    return {node: network.net_outflow(flow, node) for node in range(9)}


def balances(arcs, flow):
    return max(map(abs, excesses(arcs, flow).values())) <= 0.001


def spoilt(rng):
    arcs, (_, flow) = table(rng)
    a = rng.randrange(len(arcs))
    flow[a] = round(flow[a] + rng.choice([-0.9, -0.09, 0.18, 2.7]), 4)
    return arcs, flow


@task(1, "leaks: beyond rounding")
def test_leaks(answer, rng):
    for arcs, flow in [*((ARCS_II, flow) for flow in TABLE_II), *(spoilt(rng) for _ in range(10))]:
        call = answer.call("leaks", arcs, flow)
        expected = {node: x for node, x in excesses(arcs, flow).items() if abs(x) > 0.001}
        call.require(isinstance(call.value, dict), "a dict from nodes to net outflows")
        extra = call.value.keys() - expected.keys()
        why = f"The nodes {extra} balance, apart from rounding."
        call.require(not extra, str({node: round(x, 4) for node, x in expected.items()}), why)
        call.expect(
            expected,
            ({node: -x for node, x in expected.items()}, "Count what leaves as positive."),
            ({node: x for node, x in expected.items() if x > 0}, "A leak can be negative too."),
        )


@task(2, "reversed_arc: Table II")
def test_reversed_arc(answer, rng):
    cases = [(ARCS_II, TABLE_II), (ARCS_II, TABLE_II[:1])]
    for _ in range(10):
        arcs, columns = table(rng)
        a = rng.randrange(len(arcs))
        cases.append(([*arcs[:a], arcs[a][::-1], *arcs[a + 1 :]], columns))
    for arcs, columns in cases:
        call = answer.call("reversed_arc", arcs, columns)
        if all(balances(arcs, flow) for flow in columns):
            call.require(call.value is None, "None", "These columns balance as they are printed.")
            continue
        wanted = "the index of the arc whose reversal balances every column"
        why = "Read every column: an arc that carries 0 balances either way round."
        call.require(call.value is not None, wanted, why)
        call.require(call.number() in range(len(arcs)), wanted)
        turned = [arc[::-1] if a == call.number() else arc for a, arc in enumerate(arcs)]
        mended = all(balances(turned, flow) for flow in columns)
        call.require(mended, wanted, f"With that one turned, a node still leaks. {why}")


@task(3, "misprint: Table III")
def test_misprint(answer, rng):
    for arcs, flow in [(ARCS_III, TABLE_III), *(spoilt(rng) for _ in range(10))]:
        index, value = answer.call("misprint", arcs, flow).parts("index", "value")
        index.require(index.number() in range(len(arcs)), "the index of an arc")
        a, before = int(index.number()), excesses(arcs, flow)
        why = f"Arc {a} is {arcs[a]}, and one of its ends balances already."
        index.require(
            all(abs(before[end]) > 0.001 for end in arcs[a]), "an arc between the leaks", why
        )
        mended = [*flow[:a], value.number(), *flow[a + 1 :]]
        tail = arcs[a][0]
        left = excesses(arcs, mended)[tail]
        why = f"Node {tail} still has a net outflow of {left:.4f}."
        if close(round(left / before[tail], 1), 2):
            why += " Your correction doubles the leak: it has the wrong sign."
        value.require(balances(arcs, mended), "the flow that makes both ends balance", why)
