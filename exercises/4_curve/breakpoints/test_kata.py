from fractions import Fraction
from itertools import combinations

from armfp.kata import task


class Solver:
    """Gives the first of the lowest lines, and counts how often it is asked."""

    def __init__(self, lines):
        self.lines = [tuple(map(Fraction, line)) for line in lines]
        self.solves = 0
        self.__name__ = f"<a solver that hides {lines}>"

    def __call__(self, alpha):
        self.solves += 1
        return min(self.lines, key=lambda line: line[0] + line[1] * alpha)

    def __deepcopy__(self, memo):
        return self


def curve(rng, count):
    """The lines of a concave curve, and the breakpoints that it was built from."""
    corners = sorted(Fraction(k, 7) for k in rng.sample(range(1, 70), count))
    lines = [(rng.randint(900, 999), -rng.randint(0, 3))]
    for corner in corners:
        fall = 7 * rng.randint(1, 3)
        lines.append((lines[-1][0] + int(fall * corner), lines[-1][1] - fall))
    return lines, corners


@task(1, "line_below: one probe")
def test_line_below(answer, rng):
    touching = Solver([(11, -2), (10, -1), (12, -3)])
    call = answer.call("line_below", *touching.lines[1:], touching)
    call.require(call.value is None, "None", "(11, -2) only touches the crossing: it is no lower.")
    for lines in [[(10, -1), (11, -2), (17, -4)], *(curve(rng, 2)[0] for _ in range(8))]:
        for i, k in combinations(range(3), 2):
            solve = Solver(lines)
            call = answer.call("line_below", solve.lines[i], solve.lines[k], solve)
            call.expect(
                lines[1] if k - i == 2 else None,
                (None, "There is a lower line. Solve exactly where the two cross."),
                *(
                    (line, "That line is no lower at the crossing: compare heights.")
                    for line in lines
                ),
            )
            call.require(solve.solves == 1, "one solve", f"It solved {solve.solves} times.")


@task(2, "breakpoints: the whole curve")
def test_breakpoints(answer, rng):
    cases = [
        ([(10, -1), (11, -2), (17, -4)], [1, 3], 4),
        ([(8, -2), (12, -3)], [], 1),
        ([(10, -1), (17, -4), (10, -2)], [], Fraction(7, 2)),
        ([(14, -3), (10, -1), (11, -2), (17, -4), (21, -5)], [1, 3, 4], 5),
        *((*curve(rng, rng.randint(1, 7)), 10) for _ in range(12)),
    ]
    for lines, corners, alpha_max in cases:
        solve = Solver(lines)
        call = answer.call("breakpoints", solve, Fraction(alpha_max))
        found = call.vector()
        wanted = f"[{', '.join(map(str, corners))}]"
        inside = all(0 < alpha < alpha_max for alpha in found)
        call.require(inside, wanted, "The ends, and what lies beyond them, are not breakpoints.")
        call.require(found == sorted(set(found)), wanted, "List each breakpoint once, in order.")
        call.require(len(found) >= len(corners), wanted, "Search on both sides of each new line.")
        call.expect(corners)
        allowed = 2 * len(lines) + 2
        call.require(
            solve.solves <= allowed,
            f"the same, from at most {allowed} solves",
            f"It took {solve.solves}. Pass on the lines that you know, instead of solving again.",
        )
