"""The lower envelope."""

from fractions import Fraction

Line = tuple[int, int]


def crossing(first: Line, second: Line) -> Fraction | None:
    """Task 1. The alpha at which two lines (intercept, slope) meet, or None for equal slopes."""
    closing = first[1] - second[1]
    return Fraction(second[0] - first[0], closing) if closing else None


def lowest(lines: list[Line], alpha: Fraction) -> list[int]:
    """Task 2. The indices of all the lines that are least at alpha."""
    heights = [intercept + slope * alpha for intercept, slope in lines]
    return [index for index, height in enumerate(heights) if height == min(heights)]


def envelope(lines: list[Line], alpha_max: int) -> list[Line]:
    """Task 3. The line of each piece of the lower envelope on [0, alpha_max], left to right."""
    pieces = [min(lines)]
    while steeper := [line for line in lines if line[1] < pieces[-1][1]]:
        alpha, _, following = min((crossing(pieces[-1], line), line[1], line) for line in steeper)
        if alpha >= alpha_max:
            break
        pieces.append(following)
    return pieces
