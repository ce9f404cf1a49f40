from armfp.kata import task


def dot(u, v):
    return sum(a * b for a, b in zip(u, v, strict=True))


def left_side(a, P, x, zeta):
    return dot([entry + dot(row, zeta) for entry, row in zip(a, P, strict=True)], x)


def sensitivities(a, P, x):
    """How the left side moves as each factor in turn goes from 0 to 1."""
    k = len(P[0])
    return [left_side(a, P, x, [i == j for i in range(k)]) - dot(a, x) for j in range(k)]


def constraints(rng):
    yield [2, 3], [[1, 1], [0, -1]], [1, 4]
    for _ in range(15):
        n, k = rng.randint(1, 3), rng.randint(1, 3)
        P = [[rng.randint(-3, 3) for _ in range(k)] for _ in range(n)]
        yield [rng.randint(1, 6) for _ in P], P, [rng.randint(-4, 6) for _ in P]


@task(1, "exposure: collect the terms in ζ")
def test_exposure(answer, rng):
    for a, P, x in constraints(rng):
        untransposed = [dot(row, x) for row in P] if len(P) == len(P[0]) else "not defined"
        answer.call("exposure", P, x).expect(
            sensitivities(a, P, x),
            (untransposed, "That is Px. A factor is a column of P, so sum down the columns."),
        )


@task(2, "worst_left_side: for any set")
def test_worst_left_side(answer, rng):
    for a, P, x in constraints(rng):
        points = [[rng.randint(-2, 3) for _ in P[0]] for _ in range(3)]

        def support(v, points=points):
            return max(dot(v, point) for point in points)

        support.__name__ = f"<the support function of the points {points}>"
        values = [left_side(a, P, x, point) for point in points]
        answer.call("worst_left_side", a, P, x, support).expect(
            max(values),
            (min(values), "The left side of a ≤ constraint is worst when it is largest."),
            (max(values) - dot(a, x), "That is the uncertain part alone. Add a·x."),
            (2 * dot(a, x) - min(values), "That uses σ(−Pᵀx), and this set is not symmetric."),
        )


@task(3, "box_counterpart: 2k + 1 linear rows")
def test_box_counterpart(answer, rng):
    for a, P, x in constraints(rng):
        sizes = [abs(w) for w in sensitivities(a, P, x)]
        b = dot(a, x) + sum(sizes) + 2
        call = answer.call("box_counterpart", a, P, b)
        rows, sides = call.parts("G", "h")
        h = sides.vector()
        G = rows.matrix(len(h), len(x) + len(sizes))

        def accepts(z, G=G, h=h):
            return all(dot(row, z) <= limit + 1e-9 for row, limit in zip(G, h, strict=True))

        for j in range(len(sizes)):
            for change, valid, why in [
                (0, True, "That point keeps every condition. Check the signs of the u columns."),
                (2, True, "u may be above the size of the exposure, while the total fits in b."),
                (3, False, "There, a·x and the entries of u add up to more than b."),
                (-0.5, False, f"u[{j}] is too small. It needs two rows, one for each sign."),
            ]:
                u = [size + change * (i == j) for i, size in enumerate(sizes)]
                wanted = f"rows that {'accept' if valid else 'refuse'} x = {x}, u = {u}"
                call.require(accepts(x + u) == valid, wanted, why)
