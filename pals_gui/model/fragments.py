"""A piece of a network, lifted out to be put into the same network or another."""

from collections.abc import Callable

from msgspec.structs import replace

from pals_gui.model import edits
from pals_gui.model.laws import Law
from pals_gui.model.network import Elements, Network, Point, Value, unique_name
from pals_gui.model.study import Study


class Fragment(Value, frozen=True):
    network: Network
    default_law: Law | None = None
    default_vertex_law: Law | None = None
    """The defaults of the study that it came from."""


def extract(study: Study, chosen: Elements) -> Fragment:
    """The chosen edges with their ends, and the chosen vertices with the edges between them."""
    edges = tuple(
        edge
        for edge in study.network.edges
        if edge.id in chosen.edges or (edge.source in chosen.vertices and edge.target in chosen.vertices)
    )
    ends = chosen.vertices.union(*((edge.source, edge.target) for edge in edges))
    vertices = tuple(vertex for vertex in study.network.vertices if vertex.id in ends)
    return Fragment(Network(vertices, edges), study.default_law, study.default_vertex_law)


def insert(study: Study, fragment: Fragment, place: Callable[[Point], Point]) -> tuple[Study, Elements]:
    """The study with a copy of the fragment under new ids, and that copy's elements.

    An element that used a default law keeps its value: as its own law, if this study's default differs.
    """
    vertex_ids, edge_ids = edits.new_ids(study.network)
    edge_law = None if fragment.default_law == study.default_law else fragment.default_law
    vertex_law = (
        None if fragment.default_vertex_law == study.default_vertex_law else fragment.default_vertex_law
    )
    vertices = {
        old.id: replace(
            old,
            id=next(vertex_ids),
            name=old.name or ("" if old.id.isdecimal() else old.id),
            position=old.position and place(old.position),
            law=old.law or vertex_law,
        )
        for old in fragment.network.vertices
    }
    edges, taken = [], set(study.network.edge_named)
    for old, id in zip(fragment.network.edges, edge_ids, strict=False):
        numbered = old.name[:1] == "e" and old.name[1:].isdecimal()
        name = unique_name(id if numbered else old.name, taken)
        taken.add(name)
        source, target = vertices[old.source].id, vertices[old.target].id
        edges.append(replace(old, id=id, name=name, source=source, target=target, law=old.law or edge_law))
    added = Elements(frozenset(new.id for new in vertices.values()), frozenset(new.id for new in edges))
    return edits.extend(study, vertices.values(), edges), added
