"""Edge lists in CSV, TSV and their kin."""

from __future__ import annotations

import csv
import re
from collections.abc import Iterable, Iterator
from contextlib import suppress
from dataclasses import dataclass
from itertools import islice

from armfp._formats.draft import Draft
from armfp._formats.headers import likeness
from armfp._formats.limits import MOST_ARCS, MOST_BYTES, limit_arcs
from armfp._formats.options import Options
from armfp._formats.places import at_line
from armfp._formats.table import MOST_TITLE_ROWS, Row, Table
from armfp._formats.text import lines_of

_SEPARATORS = ",;\t| "
_MOST_HEADER_LINES = 20
_LONGEST_HEADER = 2**16


@dataclass(frozen=True)
class Header:
    """A row that may be the header. It covers the lines after `start`, up to `end`."""

    likeness: int
    names: list[str]
    separator: str
    start: int
    end: int


def find_header(head: str, options: Options) -> Header | None:
    """The first row that names the most of the columns needed; or else the first table-like row."""
    lines = [line[:_LONGEST_HEADER] + "\n" for line in head.split("\n")]
    starts = list(islice((k for k, line in enumerate(lines) if line.strip()), MOST_TITLE_ROWS))
    found = []
    for separator in _SEPARATORS:
        for start in starts:
            source = _spaced(lines[start : start + _MOST_HEADER_LINES], separator)
            reader = csv.reader(source, delimiter=separator, skipinitialspace=True)
            with suppress(csv.Error):
                if len(names := next(reader)) < 2:
                    continue
                if separator == " " and names[0] == "#":  # As numpy writes a header.
                    del names[0]
                end = start + reader.line_num
                header = Header(likeness(names, options), names, separator, start, end)
                if header.likeness == 3:
                    return header
                if separator != " " or header.likeness == len(names):  # Prose has spaces too.
                    found.append(header)
    return max(found, key=lambda header: (header.likeness, len(header.names)), default=None)


def read_delimited(data: bytes, header: Header, options: Options) -> Draft:
    table = Table((header.start + 1, header.names), options)
    separator = header.separator.encode()
    _limit_rows(data, header, 2 if options.undirected else 1)
    if b'" ' in data and separator != b" ":
        data = re.sub(rb'" +(?=[%b\n]|\Z)' % separator, b'"', data)
    usual_limit = csv.field_size_limit(MOST_BYTES)
    try:
        draft = table.read(_rows(data, header), ".," if separator == b";" else ".")
    finally:
        csv.field_size_limit(usual_limit)
    if separator == b" " and 0 < table.widest < len(header.names):
        raise at_line(
            header.start + 1,
            "the header has more words than the rows have cells. "
            "Give each column a name of one word, or separate the columns by commas.",
        )
    return draft


def _limit_rows(data: bytes, header: Header, arcs_in_a_row: int) -> None:
    """Refuse too many rows before the long read."""
    if arcs_in_a_row * data.count(b"\n") > MOST_ARCS:
        filled = re.compile(rb'\n[ \t"%b]*+[^\n#]' % header.separator.encode())
        rows = islice(filled.finditer(data), MOST_ARCS + header.end + 1)
        limit_arcs(arcs_in_a_row * (sum(1 for _ in rows) + 1 - header.end))


def _spaced(lines: Iterable[str], separator: str) -> Iterable[str]:
    """Where spaces separate the cells, any run of white space does."""
    return (" ".join(line.split()) for line in lines) if separator == " " else lines


def _rows(data: bytes, header: Header) -> Iterator[Row]:
    lines = _spaced(islice(lines_of(data), header.end, None), header.separator)
    reader = csv.reader(lines, delimiter=header.separator, skipinitialspace=True, strict=True)
    line = first = header.end + 1
    try:
        for row in reader:
            yield line, row
            line = first + reader.line_num
    except csv.Error:
        raise at_line(
            line,
            "a quote is not closed, or text follows the closing quote. "
            'Close it, and write a quote inside quotes as "".',
        ) from None
