import math

import pytest
from msgspec.structs import replace

from pals_gui.errors import InputError
from pals_gui.model.network import Edge, Network, Vertex


def test_a_vertex_is_found_by_id_before_label():
    network = Network((Vertex("1", "2"), Vertex("2", "twin"), Vertex("3", "twin"), Vertex("4", "Riga")))
    assert [network.find_vertex(key).id for key in ("2", "Riga")] == ["2", "4"]
    with pytest.raises(InputError, match=r"2 vertices are called 'twin'.*2, 3"):
        network.find_vertex("twin")
    with pytest.raises(InputError, match=r"no vertex 'Oslo'.*Riga"):
        network.find_vertex("Oslo")


@pytest.mark.parametrize(
    "extra, words",
    [
        (Edge("e1", "new", "1", "2"), "the id 'e1'"),
        (Edge("e9", "long", "1", "2"), "the name 'long'"),
        (Edge("e9", "new", "1", "7"), "ends at '7'"),
    ],
)
def test_an_unsound_network_is_refused(triangle, extra, words):
    triangle.network.check()
    with pytest.raises(InputError, match=words):
        replace(triangle.network, edges=(*triangle.network.edges, extra)).check()


@pytest.mark.parametrize(
    "field, value", [("copies", -1), ("cost", -1), ("length", math.nan), ("capacity", math.inf)]
)
def test_an_edge_refuses_a_bad_quantity(field, value):
    with pytest.raises(InputError, match=f"^{field} = "):
        Edge("e", "e", "1", "2", **{field: value})


def test_a_vertex_refuses_coordinates_that_cannot_be_drawn():
    with pytest.raises(InputError, match="finite"):
        Vertex("1", position=(0.0, math.nan))
