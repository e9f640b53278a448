"""The graph formats, and the rules that all readers share."""

import csv

import networkx as nx
import numpy as np
import pytest

from pals_gui.errors import InputError
from pals_gui.formats import files, networkx_graph
from pals_gui.model.laws import Fixed, MultiState, Repairable
from tests.formats import samples
from tests.formats.helpers import labels, laws, links, network, says


def test_every_real_file_opens_with_its_counts(networks):
    with (networks / "manifest.tsv").open(encoding="utf-8") as manifest:
        expected = {
            r["path"]: (int(r["vertices"]), int(r["edges"])) for r in csv.DictReader(manifest, delimiter="\t")
        }
    # The manifest counts group boxes, and each direction of a link.
    expected |= {"graphml/yed_nested_groups.graphml": (5, 4), "sndlib/janos-us.txt": (26, 42)}
    found = {path: network(files.read(networks / path)) for path in expected}
    assert {path: (len(read.vertices), len(read.edges)) for path, read in found.items()} == expected


@pytest.mark.parametrize("name", samples.SAMPLES)
def test_content_tells_the_format(load, name):
    expected = load(samples.SAMPLES[name], name).project
    assert expected.baseline.network.edges
    for other in ("nameless", "wrong.txt", "wrong.csv", "wrong.xlsx"):
        assert load(samples.SAMPLES[name], other).project == expected
    assert load(samples.SAMPLES[name].replace("\n", "\r\n").encode("utf-16"), name).project == expected


def test_graphml_under_another_formats_name(load):
    assert len(links(load(samples.YED, "graph.gml"))) == 3


def test_yed_groups_labels_and_defaults(load):
    loaded = load(samples.YED)
    pump, placed, _ = network(loaded).vertices
    assert (pump.name, pump.position, placed.position, placed.location) == (
        "Pump",
        (25, 40),
        None,
        (2.25, 48.5),
    )
    assert [edge.name for edge in network(loaded).edges] == ["inner", "outer", "e3"]
    assert laws(loaded) == [Fixed(p=0.5), Fixed(p=0.9), Fixed(p=0.9)]
    assert says(loaded, "undirected")
    assert says(loaded, "1 group box")


def test_an_edge_to_a_group_box_or_to_nothing_is_kept_with_a_notice(load):
    boxed = load(samples.YED.replace('<edge source="n0"', '<edge source="n1"'))
    assert ("n1" in labels(boxed), says(boxed, "group boxes"), boxed.doubtful) == (True, True, True)
    stray = load('<graphml><graph><node id="a"/><edge source="a" target="b"/></graph></graphml>')
    assert (labels(stray), says(stray, "does not declare")) == (["a", "b"], True)


def test_gml(load):
    loaded = load(samples.GML)
    assert labels(loaded) == ["São Paulo", "São Paulo", "alone"]
    assert links(loaded) == [("0", "1"), ("0", "1"), ("1", "1")]
    assert laws(loaded) == [Fixed(p=0.9), None, None]
    assert network(loaded).vertices[0].position == (1.5, -2)
    assert (network(loaded).edges[0].name, loaded.project.title) == ("e7", "Tiny")


def test_gexf(load):
    loaded = load(samples.GEXF)
    assert (labels(loaded), laws(loaded)) == (["A", "A"], [Fixed(p=0.9), Fixed(p=0.8)])
    assert network(loaded).vertices[0].position == (1, -2)


def test_a_no_break_space_parts_the_words_of_dot(load):
    pasted = load("graph {\n\xa0\xa0edge\xa0[p=0.9]\n\xa0\xa0Köln\xa0--\xa0№1\n}")
    assert (labels(pasted), laws(pasted)) == (["Köln", "№1"], [Fixed(p=0.9)])


def test_a_syntax_error_names_the_guessed_encoding(load, refusal):
    content = "graph { 表 -- b }".encode("cp932")
    assert "--encoding" in refusal(content)
    assert links(load(content, encoding="cp932")) == [("表", "b")]


def test_dot(load):
    loaded = load(samples.DOT)
    assert labels(loaded) == ["same", "same", "cd", "x", "y", "Bold"]
    assert links(loaded) == [("a", "b"), ("b", "cd"), ("x", "y"), ("a", "x"), ("a", "y")]
    assert [law.p for law in laws(loaded)] == [0.8, 0.8, 0.7, 0.9, 0.9]
    assert network(loaded).vertex["lone"].position == (3, -4)
    assert laws(load("strict graph { a -- b; b -- a [p=0.5] }")) == [Fixed(p=0.5)]


def test_pajek(load):
    loaded = load(samples.PAJEK)
    assert labels(loaded) == ["Novo mesto", "Šentilj", "c"]
    assert (links(loaded), laws(loaded)) == ([("1", "2"), ("2", "3"), ("1", "3")], [None] * 3)
    assert says(loaded, "announces 4")
    assert labels(load("*Vertices 3\n*Edges\n1 2\n")) == ["1", "2", "3"]
    assert links(load(samples.SAMPLES["matrix.net"])) == [("1", "2"), ("2", "3")]


def test_node_link_json(load):
    old = load(samples.OLD_JSON)
    assert (labels(old), links(old), laws(old)) == (["a", "b", "c"], [("0", "1")] * 2, [Fixed(q=1e-18), None])
    cytoscape = '{"elements": {"nodes": [{"data": {"id": "a"}, "position": {"x": 1, "y": 2}}], "edges": []}}'
    assert network(load(cytoscape)).vertices[0].position == (1, 2)
    by_name = '{"nodes": [{"name": "a"}, {"name": "b"}], "links": [{"source": "b", "target": "a"}]}'
    assert labels(load(by_name)) == ["a", "b"]
    by_place = '{"nodes": [{"id": "a"}, {"id": "b"}], "links": [{"source": 1, "target": 0}]}'
    assert links(load(by_place)) == [("b", "a")]


def test_sndlib(load):
    loaded = load(samples.SNDLIB)
    assert (labels(loaded), links(loaded)) == (["A", "B", "C"], [("A", "B")] * 2)
    assert network(loaded).vertices[0] == network(load(samples.SNDLIB_XML)).vertices[0]
    pixels = network(load(samples.SNDLIB.replace("54.2", "540"))).vertices[0]
    assert (pixels.position, pixels.location) == ((18.6, 540), None)


def test_relnet_gives_poles_and_dimacs_gives_no_law(load):
    loaded = load(samples.RELNET)
    assert (loaded.project.baseline.poles, laws(loaded)) == (("1", "3"), [Fixed(p=0.5), Fixed(p=0.625)])
    dimacs = load("p edge 3 1\ne 1 2 1\n")
    assert (labels(dimacs), laws(dimacs)) == (["1", "2", "3"], [None])


@pytest.mark.parametrize(
    "name", ["yed.graphml", "tiny.gml", "tiny.gexf", "tiny.dot", "old.json", "sndlib.txt"]
)
def test_a_file_cut_in_half_is_refused(refusal, name):
    text = samples.SAMPLES[name]
    assert "Line " in refusal(text[: len(text) // 2], name)


def test_a_mapping_for_edges_leaves_vertices_alone(load, refusal):
    text = 'graph { a [weight=0.1, c=red]; a -- b [weight=0.5, capacity="10 Gb/s"] }'
    assert "--column vertex.c=" in refusal(text)
    loaded = load(text, columns={"p": "weight", "vertex.c": ""})
    assert (laws(loaded), network(loaded).vertices[0].law) == ([Fixed(p=0.5)], None)
    assert says(loaded, "'capacity' could not be read")


BOTH_WAYS = "source,target,p\na,b,0.9\nb,c,0.8\nb,a,0.9\nc,b,0.8\nc,c,0.5\n"


def test_links_listed_in_both_directions_are_merged_with_a_warning(load):
    merged, kept = load(BOTH_WAYS), load(BOTH_WAYS, reciprocal="keep")
    assert (links(merged), merged.reciprocal, merged.doubtful) == (
        [("a", "b"), ("b", "c"), ("c", "c")],
        "merge",
        True,
    )
    assert (len(links(kept)), kept.reciprocal, kept.doubtful) == (5, "keep", False)


def test_some_links_in_both_directions_are_merged_only_on_request(load):
    text = "digraph { b -> a; a -> b; a -> b; b -> c }"
    assert (len(links(load(text))), says(load(text), "Some links")) == (4, True)
    assert links(load(text, reciprocal="merge")) == [("b", "a"), ("a", "b"), ("b", "c")]


def test_directions_with_different_laws_are_never_merged(load, refusal):
    text = BOTH_WAYS.replace("b,a,0.9", "b,a,0.7")
    assert (len(links(load(text))), says(load(text), "different laws")) == (5, True)
    assert "e1 and e3" in refusal(text, reciprocal="merge")


@pytest.fixture
def graph():
    made = nx.MultiGraph()
    made.add_node("alone", p=0.5)
    made.add_edge("a", "b", mtbf=100.0, mttr=2.5, copies=2, name="first")
    made.add_edge("a", "b", q=1e-18, weight=0.5)
    return made


@pytest.mark.parametrize("write", [nx.write_graphml, nx.write_gml, nx.write_gexf, nx.write_edgelist])
def test_files_written_by_networkx(graph, write, tmp_path):
    write(graph, tmp_path / "graph")
    loaded = files.read(tmp_path / "graph")
    assert laws(loaded) == [Repairable(100, 2.5), Fixed(q=1e-18)]
    assert (network(loaded).edges[0].name, network(loaded).edges[0].copies) == ("first", 2)


def test_a_networkx_graph(graph):
    graph.add_node((0, 1), pos=np.array([1.0, 2.0]))
    graph.add_edge((0, 1), "a", levels=[0.1, 0.9], copies=np.int64(3))
    loaded = networkx_graph.read(graph)
    assert laws(loaded) == [Repairable(100, 2.5), Fixed(q=1e-18), MultiState((0.1, 0.9))]
    assert network(loaded).vertex["(0, 1)"].position == (1, -2)
    assert network(loaded).vertex["alone"].law == Fixed(p=0.5)
    assert len(links(networkx_graph.read(nx.path_graph(3).to_directed()))) == 2


@pytest.mark.parametrize(
    ("bad", "words"),
    [(nx.Graph([(1, "1")]), "same as text"), (nx.Graph([(1, 2, {"p": 2})]), "1 – 2"), ([], "not a networkx")],
)
def test_a_bad_networkx_graph(bad, words):
    with pytest.raises(InputError, match=words):
        networkx_graph.read(bad)
