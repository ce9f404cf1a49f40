"""Build the tutorial site strictly into site/, or serve it: `python docs/_build/site.py build`."""

import argparse
import os
import sys
import sysconfig
from importlib.util import find_spec
from pathlib import Path

import vendor

ROOT = Path(__file__).resolve().parents[2]
_TOOLS = ("mkdocs", "material", "markdown_exec", "mkdocstrings", "armfp")


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("command", choices=["build", "serve"])
    parser.add_argument("options", nargs=argparse.REMAINDER, help="passed on to mkdocs")
    arguments = parser.parse_args()
    if missing := [tool for tool in _TOOLS if find_spec(tool) is None]:
        sys.exit(f'The site needs {", ".join(missing)}. Run: pip install -e ".[docs]"')
    try:
        vendor.fetch(ROOT)
    except vendor.FetchError as error:
        sys.exit(f"Error: {error}")

    # The pages' examples run the `armfp` command of this Python, and draw without a screen.
    os.environ["PATH"] = os.pathsep.join([sysconfig.get_path("scripts"), os.environ["PATH"]])
    os.environ["MPLBACKEND"] = "agg"
    os.environ["NO_MKDOCS_2_WARNING"] = "1"
    os.chdir(ROOT)

    from mkdocs.__main__ import cli

    strictly = ["--strict"] if arguments.command == "build" else []
    cli([arguments.command, *strictly, *arguments.options], prog_name="mkdocs")


if __name__ == "__main__":
    main()
