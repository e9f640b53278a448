from msgspec.structs import replace

from pals_gui.model import fields, fragments
from pals_gui.model.generators import grid
from pals_gui.model.laws import Fixed
from pals_gui.model.network import Elements
from pals_gui.model.study import Study

SOURCE = replace(grid(2, 3), default_law=Fixed(0.9), default_vertex_law=Fixed(0.99))


def test_edges_bring_their_ends_and_vertices_the_edges_between_them():
    network = fragments.extract(SOURCE, Elements(frozenset("12"), frozenset({"e7"}))).network
    assert (list(network.vertex), list(network.edge)) == (["1", "2", "5", "6"], ["e1", "e7"])


def test_a_copy_has_new_ids_and_names_and_still_follows_the_same_default():
    named = fields.set_edge_fields(SOURCE, ["e1"], {"name": "Feeder"})
    fragment = fragments.extract(named, Elements(edges=frozenset({"e1", "e2"})))
    study, added = fragments.insert(named, fragment, lambda point: (point[0] + 5, point[1]))
    study.network.check()
    assert added == Elements(frozenset("789"), frozenset({"e8", "e9"}))
    assert [(edge.name, edge.law) for edge in study.network.edges[-2:]] == [
        ("Feeder (2)", None),
        ("e9", None),
    ]
    assert study.network.vertex["7"].position == (5, 0)


def test_under_other_defaults_elements_keep_their_values():
    fragment = fragments.extract(SOURCE, Elements(frozenset("12")))
    study, _ = fragments.insert(Study(default_law=Fixed(0.5)), fragment, lambda point: point)
    assert study.network.edges[0].law == Fixed(0.9)
    assert study.network.vertices[0].law == Fixed(0.99)
