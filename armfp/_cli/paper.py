"""`armfp paper`."""

from pathlib import Path
from typing import Annotated

import typer

from armfp._cli.output import Json, Status, print_error, print_json
from armfp._views.figure import picture_format


def add_commands(app: typer.Typer) -> None:
    app.command()(paper)


def paper(
    n: Annotated[int, typer.Option("--n", metavar="N", help="The nodes on Example 2's path.")] = 6,
    radius: Annotated[str, typer.Option(metavar="R", help="The radius of its circle.")] = "1",
    plot: Annotated[
        Path | None, typer.Option(metavar="FILE", help="Draw Figures 3 and 5 to this file.")
    ] = None,
    as_json: Json = False,
) -> None:
    """Recompute the paper's tables and figures, and check its errata."""
    from armfp._paper.printed import CITATION
    from armfp._paper.report import plot_figures, sections

    if plot:
        picture_format(plot)
    parts = sections(n, radius)
    outcomes = [check.holds for part in parts for check in part.checks]
    if as_json:
        listed = [part.to_dict() for part in parts]
        print_json({"paper": CITATION, "passed": all(outcomes), "sections": listed})
    else:
        print(CITATION, *(part.page().text() for part in parts), sep="\n\n")
        print(f"\n{sum(outcomes)} of {len(outcomes)} checks hold.")
    if plot:
        plot_figures(plot, n, radius)
        print_error(f"Drew {plot}")
    if not all(outcomes):
        raise typer.Exit(Status.FAILED)
