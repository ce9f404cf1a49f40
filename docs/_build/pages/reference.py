"""Reference pages that are read off the command line and the plugins."""

from collections.abc import Iterator, Mapping
from typing import Any

import typer

import armfp
from armfp._cli.main import app
from armfp._sets.base import declared_parameters, summary
from armfp._symbolic.notation import prose_markdown
from pages import charts, networks
from pages.markup import fenced, table
from pages.symbolic import as_json, bundled_sets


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
        usage = usage.replace("{", "").replace("}", "").replace("[[", "[").replace("]]", "]")
        parts += [
            f"## {context.command_path}",
            fenced(usage),
            command.help,
            _option_table(own),
            more,
        ]
    return "\n\n".join([*parts, "## A problem and its options", _option_table(shared)])


def _picture(name: str, params: Mapping[str, Any]) -> str:
    outline = charts.outline(networks.load("waterworks", set=name, params=params, alpha=0))
    plane = charts.plane(max(1.25, *(abs(x) for point in outline for x in point)))
    plane.line(outline, "shape")
    drawing = networks.figure(plane.svg(f"The {name} set"), "")
    return f'<div class="aside">{networks.row(drawing, small=True)}</div>'


def sets() -> str:
    """A table of the sets, then each one's picture, parameters and robust capacity."""
    overview, parts = [], []
    for name, kind in bundled_sets().items():
        derived = armfp.derive(name, dim=2, time_limit=None)
        meaning = prose_markdown(summary(kind))
        overview.append([f"[`{name}`](#{name})", meaning, derived.program_class, derived.verdict])
        parts += [f"## {name}", _picture(name, derived.parameters), f"**Set:** {meaning}."]
        parts += [
            f"**Parameter** `{key}`: {prose_markdown(parameter.description)}."
            for key, parameter in declared_parameters(kind).items()
        ]
        if derived.parameters:
            parts.append(f"**Shown with** `{as_json(derived.parameters)}`.")
        parts += ["**A flow fits** when", f"$$\n{derived.steps[-1].latex}\n$$"]
    return "\n\n".join([table(["Name", "Set", "Class", "Derivation"], overview), *parts])
