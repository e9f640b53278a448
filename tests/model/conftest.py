import pytest

from pals_gui.model.laws import Fixed
from pals_gui.model.network import Edge, Network, Vertex
from pals_gui.model.study import Study


@pytest.fixture
def triangle():
    """Poles 1 and 3. Edge e1 has a law of its own, and the others use the default."""
    vertices = tuple(
        Vertex(id, name, (float(id), 0.0)) for id, name in zip("123", ("Paris", "", "Riga"), strict=True)
    )
    edges = (
        Edge("e1", "e1", "1", "2", Fixed(p=0.5)),
        Edge("e2", "e2", "2", "3"),
        Edge("e3", "long", "1", "3"),
    )
    return Study(Network(vertices, edges), poles=("1", "3"), default_law=Fixed(p=0.9))
