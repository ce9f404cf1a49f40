"""Every format, saved in each of the ways that editors and spreadsheets save."""

import gzip
import io
import re
import sys

import pytest
from formats.samples import ARCS, TEXTS, arcs, ends_of, expected, lacking, refusal

import armfp

KEYS = r"\b(from|to|capacity|arcs|source|target|directed|node|edge|max|^[apn])\b"
WAYS = {
    "plain": lambda text: text.encode(),
    "byte-order mark": lambda text: text.encode("utf-8-sig"),
    "two byte-order marks": lambda text: f"\ufeff{text}".encode("utf-8-sig"),
    "UTF-16": lambda text: text.encode("utf-16"),
    "UTF-16, big-endian": lambda text: f"\ufeff{text}".encode("utf-16-be"),
    "UTF-16, unmarked": lambda text: text.encode("utf-16-le"),
    "UTF-32": lambda text: text.encode("utf-32"),
    "Windows": lambda text: text.replace("\n", "\r\n").encode("cp1252"),
    "old Mac line ends": lambda text: text.replace("\n", "\r").encode(),
    "no last line end": lambda text: text.rstrip().encode(),
    "empty rows": lambda text: f"\n{text}".replace("\n", "\n\n").encode(),
    "trailing spaces": lambda text: text.replace("\n", "  \n").encode(),
    "capitals": lambda text: re.sub(KEYS, lambda key: key[0].upper(), text, flags=re.M).encode(),
    "fenced": lambda text: f"```\n{text}```\n".encode(),
    "gzip": lambda text: gzip.compress(text.encode()),
}


@pytest.mark.parametrize("way", WAYS)
@pytest.mark.parametrize("kind", TEXTS)
def test_same_result_however_it_is_saved(read, kind, way):
    assert arcs(read(WAYS[way](TEXTS[kind]), **ends_of(kind))) == expected(kind)


@pytest.mark.parametrize("kind", ["csv", "json", "dimacs", "tntp", "gml"])
def test_title(read, kind):
    text = f"Flows from the depot to the harbour\n\n{TEXTS[kind]}"
    assert arcs(read(text, **ends_of(kind))) == expected(kind)


@pytest.mark.parametrize("kind", ["dimacs", "tntp", "graphml", "gml"])
def test_decimal_commas(read, kind):
    text = TEXTS[kind].replace("2.5", "2,5").replace("0.1", "0,1")
    assert arcs(read(text, **ends_of(kind))) == expected(kind)


@pytest.mark.parametrize("kind", ["json", "toml", "dimacs", "tntp", "graphml", "gml"])
def test_file_that_was_cut_short(read, kind):
    text = TEXTS[kind]
    short = text[: text.rindex("\n", 0, text.index("0.1" if kind != "json" else "1/10"))]
    assert "line " in refusal(read, short, **ends_of(kind))


def test_standard_input(monkeypatch):
    monkeypatch.setattr(sys, "stdin", io.TextIOWrapper(io.BytesIO(TEXTS["csv"].encode("utf-16"))))
    assert arcs(armfp.load("-", **ends_of("csv"))) == ARCS


@pytest.mark.parametrize(
    ("page", "name"),
    [("cp1251", "Москва"), ("cp1250", "Łódź"), ("cp1253", "Αθήνα"), ("cp932", "東京")],
)
def test_other_code_pages_are_found_or_asked_for(read, page, name):
    data = f"from,to,capacity\ns,{name},1\n{name},t,2\n".encode(page)
    assert "--encoding" in refusal(read, data)
    assert read(data, encoding=page).nodes == ["s", name, "t"]
    assert read(data, sink=name).nodes == ["s", name, "t"]


def test_code_page_does_not_matter_outside_the_names(read):
    assert read("from,to,capacity,note\ns,t,1,труба\n".encode("cp1251")).nodes == ["s", "t"]


def test_mixed_encodings_do_not_split_a_node(read):
    data = "from,to,capacity\ns,Genève,1\n".encode() + "Genève,t,1\n".encode("cp1252")
    assert "--encoding" in refusal(read, data)


def test_declared_xml_encoding(read):
    text = TEXTS["graphml"].replace("?>", ' encoding="koi8-r"?>').replace("Dépôt", "Склад")
    assert read(text.encode("koi8-r"), source="007", sink="NA").nodes[0] == "Склад"


@pytest.mark.parametrize(
    ("data", "options", "words"),
    [
        (b"", {}, ["empty"]),
        (b"%PDF-1.7", {}, ["PDF"]),
        (b"\xd0\xcf\x11\xe0", {}, [".xls"]),
        (b"PK\x03\x04", {}, ["damaged"]),
        (b"\x1f\x8b\x08", {}, ["gzip"]),
        (b"hello", {}, ["not recognised"]),
        (b"from,to,capacity\ns,t,1\0\n", {}, ["line 2", "NUL"]),
        (b"from,to,capacity\ns,t\xe9,1\n", {"encoding": "utf-8"}, ["line 2", "utf-8"]),
        (b"from,to,capacity\ns,t,1\n", {"encoding": "rot13"}, ["rot13", "unknown"]),
        (b"from,to,capacity\ns,t,1\n", {"sheet": "A"}, ["--sheet", "does not apply"]),
    ],
)
def test_refusal(read, data, options, words):
    assert not lacking(["network.txt", *words], refusal(read, data, **options))


def test_paths_that_cannot_be_read(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    (tmp_path / "roads.csv").touch()
    assert "folder" in refusal(armfp.load, tmp_path)
    assert '"roads.csv"?' in refusal(armfp.load, "raods.csv")
    assert '"example1"?' in refusal(armfp.load, "exmple1")


def test_file_is_not_shadowed_by_a_bundled_problem(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    (tmp_path / "dispatch").write_text(TEXTS["csv"], encoding="utf-8")
    assert "./dispatch" in refusal(armfp.load, "dispatch")
    assert arcs(armfp.load("./dispatch", **ends_of("csv"))) == ARCS


def test_name_typed_under_an_ascii_locale(cli, tmp_path):
    (tmp_path / "roads.csv").write_text(TEXTS["csv"], encoding="utf-8")
    source = "Dépôt".encode().decode("ascii", "surrogateescape")
    run = cli("solve", tmp_path / "roads.csv", "--source", source, "--sink", "NA", "--json")
    assert run.json["value"] == pytest.approx(3.1)
