import datetime
import io
import zipfile
from fractions import Fraction

import openpyxl
import pytest
from formats.samples import arcs, capacities, lacking, refusal, rows

HEADER = ["From", "To", "Capacity"]


def workbook(layouts=None, **sheets):
    book = openpyxl.Workbook()
    book.remove(book.active)
    for title, table in sheets.items():
        sheet = book.create_sheet(title)
        for row in table:
            sheet.append(row)
        for cell, layout in (layouts or {}).items():
            sheet[cell].number_format = layout
    content = io.BytesIO()
    book.save(content)
    return content.getvalue()


def edited(data, old, new):
    content = io.BytesIO()
    with zipfile.ZipFile(io.BytesIO(data)) as source, zipfile.ZipFile(content, "w") as target:
        for name in source.namelist():
            part = source.read(name)
            target.writestr(name, part.replace(old, new) if "worksheets/" in name else part)
    return content.getvalue()


def test_cells_are_read_as_they_show(read):
    table = [
        ["Pipes"],
        [],
        [*HEADER, "Deviation", "Laid"],
        ["s", 7, 1.125, 0.2, datetime.date(2020, 1, 2)],
        [],
        [7.0, "t", "2,5"],
    ]
    problem = read(workbook({"B4": "000", "D4": "0%"}, Notes=[["Read me"]], Pipes=table))
    assert arcs(problem) == [("s", "007", Fraction(9, 8)), ("7", "t", Fraction(5, 2))]
    assert rows(problem) == [{0: Fraction(9, 40)}, {}]


def test_two_edge_lists_need_the_flag(read):
    data = workbook(Summer=[HEADER, ["s", "t", 1]], Winter=[HEADER, ["s", "t", 2]])
    assert not lacking(["Summer", "Winter", "--sheet"], refusal(read, data))
    assert capacities(read(data, sheet="winter")) == [2]
    assert '"Winter"?' in refusal(read, data, sheet="Wintr")


@pytest.mark.parametrize(
    ("cell", "words"),
    [
        ("=1+2", ["D2", "formula"]),
        (datetime.date(2026, 1, 2), ["D2", "date"]),
        ("#DIV/0!", ["D2", "#DIV/0!"]),
        (True, ["not a number"]),
    ],
)
def test_cells_that_are_not_numbers(read, cell, words):
    data = workbook(Pipes=[[*HEADER, "Deviation"], ["s", "t", 5, cell]])
    assert not lacking(['sheet "Pipes", row 2', *words], refusal(read, data))


def test_formula_with_its_value(read):
    data = workbook(Pipes=[HEADER, ["s", "t", "=1+2"]])
    data = edited(edited(data, b"<v />", b"<v></v>"), b"<v></v>", b"<v>3</v>")
    assert capacities(read(data)) == [3]


def test_wrong_declared_size_loses_no_row(read):
    data = workbook(Pipes=[HEADER, ["s", "t", 1], ["s", "t", 2]])
    assert capacities(read(edited(data, b"A1:C3", b"A1:C2"))) == [1, 2]


def test_entities_and_damage(read):
    data = workbook(Pipes=[HEADER, ["s", "t", 1]])
    hostile = edited(data, b"<worksheet", b'<!DOCTYPE x [<!ENTITY a "b">]><worksheet')
    assert "entities" in refusal(read, hostile)
    assert "damaged" in refusal(read, data[: len(data) // 2])
    assert "empty" in refusal(read, workbook(Pipes=[]))
