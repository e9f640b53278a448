"""Exports read back to the same network, in PALS and in other programs."""

import csv
import json

import networkx as nx
import openpyxl
import pytest
from hypothesis import given, settings
from msgspec.structs import replace

from pals_gui.errors import InputError
from pals_gui.formats import files, sheets
from pals_gui.model import edits
from pals_gui.model.laws import Fixed
from pals_gui.model.network import Edge, Network, Vertex
from pals_gui.model.project import Project
from pals_gui.model.study import Study
from tests.formats.helpers import AWKWARD, laws, links, studies

EXTENSIONS = [format.extensions[0] for format in files.WRITABLE]
EDGES = (Edge("e1", "=1+1", "a", "b"), Edge("e2", "<b>x</b>", "b", "a", Fixed(q=1e-18), copies=2))
VERTICES = (Vertex("a", "Ørsted", (1.0, 2.0)), Vertex("b"), Vertex("alone"))
PROJECT = Project(Study(Network(VERTICES, EDGES), poles=("a", "b"), default_law=Fixed(p=0.9)))


def content(study):
    vertices = {v.id: (v.label, v.position, v.location, study.law_of(v)) for v in study.network.vertices}
    return vertices, [
        (e.name, {e.source, e.target}, study.law_of(e), e.copies, e.cost, e.length, e.capacity)
        for e in study.network.edges
    ]


@settings(max_examples=40)
@given(studies())
def test_every_export_reads_back_the_same(tmp_path_factory, study):
    folder = tmp_path_factory.mktemp("exports")
    for extension in EXTENSIONS:
        files.write(Project(study), folder / f"out{extension}")
        assert content(files.read(folder / f"out{extension}").project.baseline) == content(study), extension


@pytest.mark.parametrize("extension", EXTENSIONS)
def test_opposite_parallel_edges_stay_two_and_losses_are_told(tmp_path, extension):
    study = edits.update_edges(PROJECT.baseline, ["e2"], lambda edge: replace(edge, law=None, copies=1))
    notices = files.write(Project(study, notes="x").with_scenario("Other"), tmp_path / f"out{extension}")
    assert len(links(files.read(tmp_path / f"out{extension}"))) == 2
    assert "the poles, 1 other scenario, the notes" in notices[0]
    assert "default law" in notices[1]


def test_an_export_holds_the_chosen_scenario(tmp_path):
    changed = edits.update_edges(PROJECT.baseline, ["e1"], lambda edge: replace(edge, law=Fixed(p=0.5)))
    files.write(PROJECT.with_scenario("Worse").with_study(changed, "Worse"), tmp_path / "out.csv", "Worse")
    assert laws(files.read(tmp_path / "out.csv"))[0] == Fixed(p=0.5)


@pytest.mark.parametrize(
    ("extension", "read"),
    [
        (".graphml", nx.read_graphml),
        (".gml", nx.read_gml),
        (".gexf", nx.read_gexf),
        (".json", lambda path: nx.node_link_graph(json.loads(path.read_bytes()), edges="edges")),
    ],
)
def test_networkx_reads_our_exports(tmp_path, extension, read):
    files.write(PROJECT, tmp_path / f"out{extension}")
    graph = read(tmp_path / f"out{extension}")
    values = [(data["name"], data.get("p"), data.get("q")) for _, _, data in graph.edges(data=True)]
    assert (len(graph), values) == (3, [("=1+1", 0.9, None), ("<b>x</b>", None, 1e-18)])


def test_an_unknown_extension_lists_the_known(tmp_path):
    with pytest.raises(InputError, match=r"\.pals, \.graphml"):
        files.write(PROJECT, tmp_path / "out.dot")


def test_no_cell_of_a_workbook_is_a_formula(tmp_path):
    sheets.write_sheets(
        tmp_path / "t.xlsx", {"a/b": [["=1+1", "007", 0.1 + 0.2, None, float("inf")]], "A?B": []}
    )
    book = openpyxl.load_workbook(tmp_path / "t.xlsx")
    cells = [(cell.value, cell.data_type) for cell in book.active[1] if cell.value]
    assert cells == [("=1+1", "s"), ("007", "s"), (0.1 + 0.2, "n"), ("inf", "s")]
    assert book.sheetnames == ["a b", "A B (2)"]


def test_no_cell_of_a_csv_file_is_a_formula(tmp_path):
    sheets.write_sheets(tmp_path / "t.csv", {"One": [["=1+1", "@x", "-1+1", -1.5, "Ø"]], "Two": [[1]]})
    with (tmp_path / "t.csv").open(encoding="utf-8-sig", newline="") as file:
        assert list(csv.reader(file)) == [
            ["One"],
            ["'=1+1", "'@x", "'-1+1", "-1.5", "Ø"],
            [],
            ["Two"],
            ["1"],
            [],
        ]


def test_the_clipboard_keeps_text():
    rows = [list(AWKWARD), ["a\tb", ""], [""]]
    assert sheets.from_clipboard_text(sheets.to_clipboard_text(rows)) == rows
