"""What tests of every part share: the sample cases, the public data, and the command line."""

import json
import subprocess
import sys
from pathlib import Path

import pytest

ROOT = Path(__file__).resolve().parent.parent
DATA = ROOT.parent / "shared" / "data"

needs_data = pytest.mark.skipif(
    not DATA.is_dir(), reason="the public network files are not in ../shared/data"
)


def cases(name):
    """The list in tests/cases/NAME.json."""
    return json.loads((ROOT / "tests" / "cases" / f"{name}.json").read_text(encoding="utf-8"))


def run_process(*arguments, **options):
    """Run armfp in a process of its own. The `cli` fixture is quicker where that will do."""
    return subprocess.run(
        [sys.executable, "-m", "armfp", *map(str, arguments)],
        **{"capture_output": True, "encoding": "utf-8", "timeout": 300, **options},
    )
