"""The explorer: every position of its slider is solved here, and explorer.js only draws it."""

import math
from dataclasses import dataclass
from functools import cache
from typing import Any

import armfp
from pages import charts, networks
from pages.markup import data

SETS: dict[str, tuple[str, dict[str, Any]]] = {
    "ellipsoid": ("ellipsoid", {}),
    "box": ("box", {}),
    "budget": ("budget, Γ = 1.5", {"gamma": 1.5}),
    "ball-box": ("ball-box, radius 1.2", {"radius": 1.2}),
    "polyhedral": ("polyhedral: a triangle", {"D": [[-1, 0], [0, -1], [2, 2]], "d": [1, 1, 1]}),
    "scenarios": ("four scenarios", {"points": [[-1, 0.5], [-0.5, -1], [1, -0.5], [0.5, 1]]}),
    "conic": (
        "conic: an off-centre disc",
        {"cones": [{"A": [[1, 0], [0, 1]], "b": [0.25, 0], "c": [0, 0], "e": 0.75}]},
    ),
    "lmi": (
        "lmi: a rounded triangle",
        {
            "matrices": [
                [[1, 0, 0], [0, 1, 0], [0, 0, 1]],
                [[0, 1, 0], [1, 0, 1], [0, 1, 0]],
                [[0, 0, 1], [0, 0, 0], [1, 0, 0]],
            ]
        },
    ),
}
"""A label and parameters for each set. The last four have exactly two factors."""


@dataclass(frozen=True)
class Network:
    """`axes` are the two factors that the picture of the set shows, and `names` their labels."""

    label: str
    sets: tuple[str, ...]
    step: float
    axes: tuple[int, int]
    names: tuple[str, str]
    view: str


NETWORKS = {
    "example1": Network(
        "Example 1",
        ("ellipsoid", "box", "budget", "ball-box"),
        0.02,
        (7, 9),
        ("arc 4→7", "arc 5→6"),
        "in two of the arcs' own factors",
    ),
    "waterworks": Network(
        "The waterworks", tuple(SETS), 0.05, (0, 1), ("αζ₁", "αζ₂"), "of the two shared factors"
    ),
    "example2": Network(
        "Example 2",
        ("ellipsoid",),
        0.02,
        (4, 3),
        ("arc 5→6", "arc 4→5"),
        "in two of the arcs' own factors",
    ),
}


def _rounded(values: list[float]) -> list[float]:
    return [round(value, 3) + 0 for value in values]


def _drawn(result: armfp.Result) -> dict[str, Any]:
    return {
        "value": round(result.value, 6),
        "capacities": _rounded(result.capacities),
        "flows": _rounded(result.flows),
        "side": result.cut.source_side,
        "arcs": result.cut.arcs,
    }


def _frame(problem: armfp.Problem, network: Network, index: int) -> dict[str, Any]:
    alpha = round(index * network.step, 6)
    scaled = problem.with_alpha(alpha)
    static = armfp.solve(scaled, "static", engine="compiled")
    adjustable = armfp.solve(scaled, "adjustable", engine="compiled")
    assert adjustable.worst_case is not None
    return {
        "alpha": alpha,
        "static": _drawn(static),
        "adjustable": _drawn(adjustable),
        "worst": _rounded([adjustable.worst_case[factor] for factor in network.axes]),
    }


@cache
def _scene(name: str, set_name: str) -> dict[str, Any]:
    network, (label, params) = NETWORKS[name], SETS[set_name]
    problem = networks.load(name, set=set_name, params=params)
    traced = [armfp.curve(problem, model) for model in ("static", "adjustable")]
    end = traced[0].alpha_max
    curve = charts.curves(*traced)
    outline = charts.outline(problem, network.axes)
    plane = charts.plane(end * max(abs(x) for point in outline for x in point), network.names, 480)
    plane.line(outline, "outline")
    plane.line(outline, "shape", "transform-origin: {}px {}px".format(*plane.at((0, 0))))
    for _ in problem.arcs:
        plane.mark((0, 0), "static")
    curve.mark((0, 0), "static")
    for chart in (curve, plane):
        chart.mark((0, 0), "adjustable")
    return {
        "label": label,
        "curve": curve.svg("The static and the adjustable value against alpha"),
        "set": plane.svg(f"The {set_name} set, scaled by alpha, with its worst points"),
        "worst_of_arc": [
            charts.worst_point(problem, dict(enumerate(row)), network.axes)
            if any(row[factor] for factor in network.axes)
            else None
            for row in networks.rows(problem)
        ],
        "frames": [
            _frame(problem, network, index)
            for index in range(math.floor(end / network.step + 1e-6) + 1)
        ],
    }


def _panel(model: str, meaning: str) -> str:
    return (
        f'<figure class="{model}" data-model="{model}"><figcaption><b>{model.title()}: '
        f'<span data-show="value"></span></b> {meaning}<br>'
        'Minimum cut <span class="cut-name" data-show="cut"></span></figcaption>'
        '<div class="picture"></div></figure>'
    )


def explorer(*names: str, alpha: float = 0.3) -> str:
    """The explorer for some of the networks, starting on the first."""
    content = {}
    for name in names:
        network, problem = NETWORKS[name], networks.load(name)
        content[name] = {
            "picture": networks.picture(name, problem, room=9),
            "stroke": networks.stroke(problem),
            "step": network.step,
            "view": network.view,
            "scenes": {set_name: _scene(name, set_name) for set_name in network.sets},
        }
    options = "".join(f'<option value="{name}">{NETWORKS[name].label}</option>' for name in names)
    return f"""<div class="explorer" data-search-exclude="">
<div class="explorer-controls">
<label{" hidden" * (len(names) == 1)}>Network <select name="network">{options}</select></label>
<label>Set <select name="set"></select></label>
<label class="slider"><span>α = <output></output></span> <input name="alpha" type="range"
 aria-label="alpha" min="0" max="2" step="any" value="{alpha}"></label>
</div>
{_panel("static", "one flow for every ζ")}
{_panel("adjustable", "the flow at the worst ζ")}
<figure><figcaption><b>The guaranteed flow</b><br>
<span class="static">○ static</span> and <span class="adjustable">● adjustable</span>, as α grows
</figcaption><div data-chart="curve"></div></figure>
<figure><figcaption><b>The set αZ</b> <span data-show="view"></span><br>
<span class="static">○ each cut arc's own worst</span>;
<span class="adjustable">● worst at ζ = <span data-show="worst"></span></span>
</figcaption><div data-chart="set"></div></figure>
{data(content)}
</div>"""
