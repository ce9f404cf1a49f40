from fractions import Fraction

from armfp.kata import close, task


def height(line, alpha):
    return line[0] + line[1] * alpha


def families(rng):
    """Lines, an alpha_max, and the envelope that they were built around."""
    yield [(9, -4), (12, -5), (8, -2)], 1, [(8, -2), (9, -4)]
    yield [(17, -6), (16, -4), (18, -8)], 1, [(16, -4), (18, -8)]
    yield [(6, -1), (6, -2), (8, -4), (7, -2), (6, -2)], 1, [(6, -2)]
    for _ in range(20):
        corners = sorted(rng.sample(range(1, 8), rng.randint(1, 4)))
        pieces, others = [(rng.randint(80, 99), -rng.randint(0, 2))], []
        for corner in corners:
            (intercept, slope), fall = pieces[-1], rng.randint(2, 3)
            pieces.append((intercept + fall * corner, slope - fall))
            others.append((intercept + corner + rng.choice([0, 0, 2]), slope - 1))
        lines, alpha_max = pieces + others, rng.randint(4, 9)
        rng.shuffle(lines)
        yield lines, alpha_max, pieces[: 1 + sum(corner < alpha_max for corner in corners)]


@task(1, "crossing: where two lines meet")
def test_crossing(answer, rng):
    cases = [((8, -2), (9, -4), Fraction(1, 2))]
    for _ in range(20):
        alpha, meeting = Fraction(rng.randint(-5, 20), 3), rng.randint(10, 30)
        slopes = rng.sample(range(-18, 1, 3), 2)
        cases.append((*((int(meeting - slope * alpha), slope) for slope in slopes), alpha))
    for first, second, alpha in cases:
        answer.call("crossing", first, second).expect(
            alpha,
            (-alpha, "The sign is wrong. Put your α into both lines, and compare."),
            (height(first, alpha), "That is the height at which they meet. Return the α."),
            (alpha // 1, "// rounds down. Use Fraction(top, bottom)."),
        )
    answer.call("crossing", (8, -2), (9, -2)).expect(None)


@task(2, "lowest: the minimum cuts at one α")
def test_lowest(answer, rng):
    for lines, alpha_max, pieces in families(rng):
        for alpha in (Fraction(k, 2) for k in range(2 * alpha_max + 1)):
            floor = min(height(piece, alpha) for piece in pieces)
            touching = {i for i, line in enumerate(lines) if height(line, alpha) == floor}
            answer.call("lowest", lines, alpha).expect(
                touching, *(({i}, "Several lines tie here. Return them all.") for i in touching)
            )


@task(3, "envelope: the pieces in order")
def test_envelope(answer, rng):
    for lines, alpha_max, pieces in families(rng):
        call = answer.call("envelope", lines, alpha_max)
        call.require(isinstance(call.value, list | tuple), "a list of lines")
        for line in lines:
            if line not in pieces and any(close(given, line) for given in call.value):
                why = f"{line} lies above the envelope on [0, {alpha_max}], or only touches it."
                call.require(False, str(pieces), why)
        call.expect(pieces, (pieces[::-1], "Go from left to right: the flattest line is first."))
