from armfp.kata import close, task


def dot(u, v):
    return sum(a * b for a, b in zip(u, v, strict=True))


def multipliers(part, count):
    y = part.vector(count)
    part.require(min(y) >= -1e-9, "no negative entry", "Multipliers must stay at or above 0.")
    return y


@task(1, "runaway: as much flow as you like")
def test_runaway(answer, rng):
    generated = [
        (rng.randint(5, 20), rng.randint(-5, 5), rng.randint(30, 10**4)) for _ in range(15)
    ]
    for nominal, p, target in [(10, 2, 100), (10, -3, 100), *generated]:
        flow, weights = answer.call("runaway", nominal, p, target).parts("x", "y")
        x, y = flow.number(), multipliers(weights, 2)
        flow.require(x >= target, f"at least {target}")
        why = f"The difference is {y[0] - y[1]:g}. Raise both entries by the same amount."
        weights.require(close(y[0] - y[1], p), f"y[0] − y[1] = {p}", why)
        limit = nominal + sum(y)
        flow.require(x <= limit + 1e-9, "a flow that (66) allows", f"Your y allows {limit:g}.")


@task(2, "ray: the proof for any polygon")
def test_ray(answer, rng):
    polygons = [[[-1, 0], [0, -1], [1, 1]], [[1, 0], [0, 1], [-1, 0], [0, -1]]]
    for _ in range(15):
        quadrants = rng.sample([(1, 1), (-1, 1), (-1, -1), (1, -1)], 4)
        polygons.append([[s * rng.randint(1, 4), t * rng.randint(1, 4)] for s, t in quadrants])
    for D in polygons:
        d = [1, 1, 2] if len(D) == 3 else [rng.randint(1, 6) for _ in D]
        call = answer.call("ray", D, d)
        r = multipliers(call, len(D))
        call.require(dot(d, r) > 1e-3, "d·r > 0", "A ray of zeros goes nowhere.")
        first, second = (dot(column, r) for column in zip(*D, strict=True))
        why = f"The rows combine to [{first:g}, {second:g}], so y + r would no longer be valid."
        call.require(close([first, second], [0, 0]), "Dᵀr = [0, 0]", why)


@task(3, "repaired: the counterpart that was meant")
def test_repaired(answer, rng):
    generated = [
        (rng.randint(30, 50), rng.randint(-5, 5), -rng.randint(1, 4), rng.randint(1, 4))
        for _ in range(15)
    ]
    for nominal, p, low, high in [(10, 2, -1, 3), (10, -2, -1, 3), *generated]:
        flow, weights = answer.call("repaired", nominal, p, low, high).parts("x", "y")
        y = multipliers(weights, 2)
        why = "The repair changes two signs: the one before d·y, and the one before p."
        weights.require(close(y[0] - y[1], -p), f"y[0] − y[1] = {-p}", why)
        at_ends = nominal + p * low, nominal + p * high
        flow.expect(min(at_ends), (max(at_ends), "That is the best case."))
        limit = nominal - dot([high, -low], y)
        why = f"Yours allows only {limit:g}. Make d·y as small as it can be."
        weights.require(close(limit, min(at_ends)), f"multipliers that allow {min(at_ends)}", why)
