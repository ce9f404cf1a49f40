"""Fetch what the pages load at run time into docs/assets/vendor/, which git ignores."""

import json
import shutil
import subprocess
import sys
import tarfile
from collections.abc import Callable
from fnmatch import fnmatch
from functools import partial
from importlib.util import find_spec
from pathlib import Path
from tempfile import TemporaryDirectory

PYODIDE = "pyodide@314.0.8"
NPM = {
    "katex@0.19.1": ["LICENSE", "dist/katex.min.js", "dist/katex.min.css", "dist/fonts/*.woff2"],
    "codemirror@5.65.20": [
        "LICENSE",
        "lib/codemirror.*",
        "mode/python/python.js",
        "addon/edit/matchbrackets.js",
    ],
    "fflate@0.8.4": ["LICENSE", "esm/browser.js"],
    PYODIDE: ["README.md", "pyodide*.mjs", "pyodide-lock.json", "*.wasm", "*.zip"],
}
"""Each npm package, and the files of it that the site keeps."""

WHEELS = {
    "grader": [
        "pytest==9.2.0",
        "pluggy==1.7.0",
        "iniconfig==2.3.1",
        "packaging==26.4",
        "pygments==2.21.0",
    ],
    "mathematics": ["sympy==1.14.0", "mpmath==1.3.0", "networkx==3.6.1"],
}
"""Python packages for the browser, in the groups that it downloads when it first needs them."""

_PRECOMPILE = Path(__file__).with_name("precompile.mjs").resolve()


class FetchError(Exception):
    """An asset could not be had. The message says what to do."""


def fetch(root: Path) -> None:
    """Bring the folder up to date. Only armfp's own wheel is made afresh every time."""
    if missing := [tool for tool in ("npm", "node") if shutil.which(tool) is None]:
        raise FetchError(
            f"{missing[0]} was not found. The site fetches KaTeX, Pyodide and its editor with it. "
            "Install Node.js, which includes npm, and try again."
        )
    folder = root / "docs" / "assets" / "vendor"
    for package, patterns in NPM.items():
        name = package.partition("@")[0]
        _cached(folder / name, [package, *patterns], partial(_from_npm, package, patterns))
    recipe = [PYODIDE, repr(WHEELS), _PRECOMPILE.with_suffix(".py").read_text(encoding="utf-8")]
    _cached(folder / "python", recipe, partial(_python_packages, folder / "pyodide"))
    _replace(folder / "armfp", partial(_own_wheel, root))
    manifest = {
        "runtime": _listing(folder, "pyodide/*.wasm", "python/library.zip"),
        "grader": _listing(folder, "python/grader.zip", "armfp/*.whl"),
        "mathematics": _listing(folder, "python/mathematics.zip"),
    }
    (folder / "manifest.json").write_text(json.dumps(manifest), encoding="utf-8")


def _listing(folder: Path, *patterns: str) -> dict[str, int]:
    """The size of each file, from which the page works out its progress bar."""
    paths = [path for pattern in patterns for path in sorted(folder.glob(pattern))]
    return {path.relative_to(folder).as_posix(): path.stat().st_size for path in paths}


def _cached(target: Path, recipe: list[str], fill: Callable[[Path], None]) -> None:
    stamp, text = target / ".recipe", "\n".join(recipe)
    if not (stamp.is_file() and stamp.read_text(encoding="utf-8") == text):
        print(f"Fetching {target.name}", flush=True)
        _replace(target, fill)
        stamp.write_text(text, encoding="utf-8")


def _replace(target: Path, fill: Callable[[Path], None]) -> None:
    with TemporaryDirectory() as scratch:
        fill(Path(scratch))
        shutil.rmtree(target, ignore_errors=True)
        shutil.copytree(scratch, target)


def _from_npm(package: str, patterns: list[str], target: Path) -> None:
    _run(f"fetch {package}", [shutil.which("npm") or "npm", "pack", package], target)
    (tarball,) = target.glob("*.tgz")
    with tarfile.open(tarball) as archive:
        files = {member.name.removeprefix("package/"): member for member in archive}
        for pattern in patterns:
            names = [name for name in files if fnmatch(name, pattern) and ".." not in name]
            if not names:
                raise FetchError(f"{package} has no file {pattern}. Mend the list in vendor.py.")
            for name in names:
                if content := archive.extractfile(files[name]):
                    # mkdocs would take a Markdown file for a page.
                    path = target / name.removeprefix("dist/").replace(".md", ".txt")
                    path.parent.mkdir(parents=True, exist_ok=True)
                    path.write_bytes(content.read())
    tarball.unlink()


def _python_packages(pyodide: Path, target: Path) -> None:
    pure = ["--only-binary=:all:", "--implementation=py", "--abi=none", "--platform=any"]
    download = [sys.executable, "-m", "pip", "download", "--no-deps", *pure]
    for group, pins in WHEELS.items():
        _run(f"fetch {', '.join(pins)}", [*download, f"--dest={group}", *pins], target)
    command = ["node", str(_PRECOMPILE), str(pyodide), str(target)]
    _run("compile the Python packages with Node.js", command, target)
    for group in WHEELS:
        shutil.rmtree(target / group)


def _own_wheel(root: Path, target: Path) -> None:
    offline = ["--no-build-isolation"] if find_spec("hatchling") else []
    command = [sys.executable, "-m", "pip", "wheel", "--no-deps", *offline, str(root)]
    _run("build armfp's wheel", command, target)


def _run(purpose: str, command: list[str], folder: Path) -> None:
    done = subprocess.run(
        command, cwd=folder, capture_output=True, encoding="utf-8", errors="replace", check=False
    )
    if done.returncode:
        raise FetchError(f"could not {purpose}. The command said:\n{done.stderr.strip()[-2000:]}")
