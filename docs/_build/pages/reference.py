"""Reference pages that are read off the command line and the plugins."""

from collections.abc import Iterator
from typing import Any

import typer

import armfp
from armfp._cli.main import app
from armfp._registry import installed
from armfp._sets.base import declared_parameters, summary
from armfp._symbolic.notation import prose_markdown
from pages import charts, networks
from pages.explorer import SETS
from pages.markup import fenced, table
from pages.symbolic import example_parameters


def _leaves(command: Any, context: Any) -> Iterator[tuple[Any, Any]]:
    if not hasattr(command, "commands"):
        yield command, context
    for name, child in getattr(command, "commands", {}).items():
        if not child.hidden:
            yield from _leaves(child, typer.Context(child, info_name=name, parent=context))


def _options(command: Any, context: Any) -> list[tuple[str, str]]:
    records = (parameter.get_help_record(context) for parameter in command.params)
    return [record for record in records if record]


def _option_table(options: list[tuple[str, str]]) -> str:
    rows = [
        (f"`{flag}`", prose_markdown(meaning).replace("&#96;", "`").replace("|", "&#124;"))
        for flag, meaning in options
    ]
    return table(["Argument", "Meaning"], rows) if rows else ""


def commands() -> str:
    """Every command with its options. Those that describe a problem are listed once."""
    root = typer.main.get_command(app)
    leaves = list(_leaves(root, typer.Context(root, info_name="armfp")))
    options = {context.command_path: _options(command, context) for command, context in leaves}
    shared = [each for each in options["armfp solve"] if each in options["armfp convert"]]
    shared = [each for each in shared if not each[0].startswith("--json")]
    parts = []
    for command, context in leaves:
        own, more = options[context.command_path], ""
        if all(each in own for each in shared):
            own = [each for each in own if each not in shared]
            more = "It also takes [a problem and its options](#a-problem-and-its-options)."
        usage = " ".join([context.command_path, *command.collect_usage_pieces(context)])
        usage = usage.replace("{", "").replace("}", "")
        parts += [
            f"## {context.command_path}",
            fenced(usage),
            command.help,
            _option_table(own),
            more,
        ]
    return "\n\n".join([*parts, "## A problem and its options", _option_table(shared)])


def sets() -> str:
    """Every installed set: its definition, picture, parameters and robust capacity."""
    parts = []
    for name, kind in sorted(installed().sets().items()):
        parts += [f"## {name}", prose_markdown(summary(kind))]
        if name in SETS:
            label, params = SETS[name]
            outline = charts.outline(networks.load("waterworks", set=name, params=params))
            plane = charts.plane(max(1.25, *(abs(x) for point in outline for x in point)))
            plane.line(outline, "shape")
            parts.append(networks.row(networks.figure(plane.svg(label), label), small=True))
        if declared := declared_parameters(kind):
            rows = [(f"`{key}`", prose_markdown(p.description)) for key, p in declared.items()]
            parts += [table(["Parameter", "Meaning"], rows)]
            parts += [f"With the parameters `{example_parameters(name)}`:"]
        derived = armfp.derive(name, time_limit=None)
        parts += [
            f"In {derived.dim} dimensions, a flow $x$ fits an arc for every $ζ$ exactly when the "
            f"following holds. The class is {derived.program_class}, and the check of the "
            f"derivation is *{derived.verdict}*.",
            f"$$\n{derived.steps[-1].latex}\n$$",
        ]
    return "\n\n".join(parts)
