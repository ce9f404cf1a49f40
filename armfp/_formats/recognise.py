"""Recognising a file's format by its content."""

import json
import sys
import tomllib
from pathlib import Path

from armfp._formats.draft import Draft
from armfp._formats.options import Options
from armfp._formats.schema import read_mapping


def read_file(path: Path | None, options: Options) -> Draft:
    text = sys.stdin.read() if path is None else path.read_text(encoding="utf-8-sig")
    loads = json.loads if text.lstrip().startswith("{") else tomllib.loads
    return read_mapping(loads(text, parse_float=str), options)
