"""Damaged and oversized files get an InputError, and nothing else."""

import gzip
import io
import zipfile
from contextlib import suppress
from pathlib import Path

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from pals_gui.errors import InputError
from pals_gui.formats import files, limits, project_file
from tests.formats.helpers import saved, workbook
from tests.formats.samples import SAMPLES

BOOK = saved(workbook(Edges=[["from", "to", "p"], ["a", "b", 0.9], [1, 2, "=1/2"]]))
WHOLE = {name: text.encode() for name, text in SAMPLES.items()}
WHOLE |= {"book.xlsx": BOOK, "project.pals": Path(__file__).with_name("version_1.pals").read_bytes()}
SHEET = "xl/worksheets/sheet1.xml"

_SPLINTERS = (
    b"",
    b'"',
    b"[",
    b"]",
    b"{",
    b"}",
    b"<",
    b"\n",
    b" ",
    b",",
    b"-",
    b"0",
    b"null",
    b"1e999",
    b"9" * 5000,
)
damages = st.lists(
    st.tuples(
        st.integers(0, 4000),
        st.sampled_from([0, 1, 3, 12, 4000]),
        st.sampled_from(_SPLINTERS) | st.binary(max_size=3),
    ),
    min_size=1,
    max_size=3,
)


def damaged(data, damage):
    for place, length, splinter in damage:
        at = place % (len(data) + 1)
        data = data[:at] + splinter + data[at + length :]
    return data


def repacked(change):
    buffer = io.BytesIO()
    with zipfile.ZipFile(io.BytesIO(BOOK)) as old, zipfile.ZipFile(buffer, "w", zipfile.ZIP_DEFLATED) as new:
        for name in old.namelist():
            new.writestr(name, change(old.read(name)) if name == SHEET else old.read(name))
    return buffer.getvalue()


def read_or_refuse(load, data, name):
    with suppress(InputError):
        project = load(data, name).project
        project.baseline.network.check()
        assert project_file.decode(project_file.encode(project)) == project


@pytest.mark.parametrize("name", WHOLE)
@given(damage=damages)
def test_a_damaged_file_is_read_or_clearly_refused(load, name, damage):
    read_or_refuse(load, damaged(WHOLE[name], damage), name)


@settings(max_examples=30)
@given(damage=damages)
def test_a_workbook_with_a_damaged_sheet(load, damage):
    read_or_refuse(load, repacked(lambda sheet: damaged(sheet, damage)), "book.xlsx")


@pytest.mark.parametrize("declaration", ['<!ENTITY name "expanded">', '<!ENTITY name SYSTEM "other.txt">'])
def test_entities_are_not_expanded(refusal, declaration):
    text = f'<!DOCTYPE graphml [{declaration}]><graphml><graph><node id="&name;"/></graph></graphml>'
    assert "never expanded" in refusal(text, "entity.graphml")
    refusal(repacked(lambda sheet: f"<!DOCTYPE worksheet [{declaration}]>".encode() + sheet), "entity.xlsx")


@pytest.mark.parametrize(
    ("name", "text"),
    [
        ("deep.graphml", "<graphml>" + "<graph>" * 5000),
        ("deep.gml", "graph [ " * 5000),
        ("deep.dot", "graph " + "{" * 5000),
        ("deep.json", '{"nodes": ' + "[" * 5000),
        ("deep.pals", '{"format": "pals", "project": ' + "[" * 5000),
    ],
    ids=lambda value: value[:12],
)
def test_deep_nesting(refusal, name, text):
    assert "64 levels" in refusal(text, name)


@pytest.mark.parametrize("name", SAMPLES)
def test_too_many_elements(refusal, monkeypatch, name):
    monkeypatch.setattr(limits, "MOST_ELEMENTS", 1)
    assert "which is the limit" in refusal(SAMPLES[name], name)


def test_a_few_bytes_cannot_ask_for_a_huge_network(refusal):
    many = " ".join(f"v{number}" for number in range(600))
    assert "250,000 edges" in refusal(f"graph {{ {{{many}}} -- {{{many}}} }}")
    assert "250,000 vertices" in refusal("*Vertices 999999999\n*Edges\n")


def test_size_limits(refusal, monkeypatch, tmp_path):
    with (tmp_path / "huge.csv").open("wb") as file:
        file.truncate(limits.MOST_BYTES + 1)
    with pytest.raises(InputError, match="100,000,000 bytes"):
        files.read(tmp_path / "huge.csv")
    monkeypatch.setattr(limits, "MOST_BYTES", 50_000)
    monkeypatch.setattr(limits, "MOST_UNPACKED_BYTES", 50_000)
    assert "when unpacked" in refusal(gzip.compress(b"a,b\n" * 20_000))
    assert "when unpacked" in refusal(repacked(lambda sheet: sheet + b" " * 50_000))
