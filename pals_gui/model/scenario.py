"""A what-if, stored as its differences from the baseline so that later edits of the baseline reach it."""

from typing import Any, TypeVar

from msgspec import UNSET, UnsetType
from msgspec.structs import asdict, replace

from pals_gui.model.laws import Law
from pals_gui.model.network import Edge, Elements, Network, Value, Vertex, unique_name


class EdgeChange(Value, frozen=True):
    id: str
    source: str | UnsetType = UNSET
    target: str | UnsetType = UNSET
    law: Law | UnsetType | None = UNSET
    copies: int | UnsetType = UNSET
    cost: float | UnsetType = UNSET
    length: float | UnsetType | None = UNSET
    capacity: float | UnsetType | None = UNSET


class VertexChange(Value, frozen=True):
    id: str
    law: Law | UnsetType | None = UNSET


Element = TypeVar("Element", Edge, Vertex)
Change = TypeVar("Change", EdgeChange, VertexChange)


class Scenario(Value, frozen=True):
    name: str
    changed_edges: tuple[EdgeChange, ...] = ()
    changed_vertices: tuple[VertexChange, ...] = ()
    added_vertices: tuple[Vertex, ...] = ()
    added_edges: tuple[Edge, ...] = ()
    removed_vertices: tuple[str, ...] = ()
    removed_edges: tuple[str, ...] = ()

    @property
    def changed(self) -> Elements:
        return _ids(self.changed_vertices, self.changed_edges)

    @property
    def added(self) -> Elements:
        return _ids(self.added_vertices, self.added_edges)

    @property
    def removed(self) -> Elements:
        return Elements(frozenset(self.removed_vertices), frozenset(self.removed_edges))

    def applied_to(self, baseline: Network) -> Network:
        vertices = _applied(
            baseline.vertex, self.changed_vertices, self.added_vertices, self.removed_vertices
        )
        edges = _applied(baseline.edge, self.changed_edges, self.added_edges, self.removed_edges)
        if self.added_edges:
            # The baseline may since have given an added edge's name to another edge.
            taken = {baseline.edge[id].name for id in edges.keys() - self.added.edges}
            for added in self.added_edges:
                edges[added.id] = replace(added, name=unique_name(added.name, taken))
                taken.add(edges[added.id].name)
        standing = (edge for edge in edges.values() if edge.source in vertices and edge.target in vertices)
        return replace(baseline, vertices=tuple(vertices.values()), edges=tuple(standing))

    def recording(self, baseline: Network, edited: Network) -> "Scenario":
        """This scenario after an edit that left its network as `edited`."""
        return Scenario(
            self.name,
            _changes(EdgeChange, baseline.edge, edited.edges, self.changed_edges),
            _changes(VertexChange, baseline.vertex, edited.vertices, self.changed_vertices),
            tuple(vertex for vertex in edited.vertices if vertex.id not in baseline.vertex),
            tuple(edge for edge in edited.edges if edge.id not in baseline.edge),
            tuple(vertex.id for vertex in baseline.vertices if vertex.id not in edited.vertex),
            tuple(edge.id for edge in baseline.edges if edge.id not in edited.edge),
        )


def with_drawing_of(baseline: Network, edited: Network) -> Network:
    """The baseline with a scenario's names and positions, which all scenarios share."""
    vertices = tuple(
        vertex if (new := edited.vertex.get(vertex.id, vertex)) is vertex else replace(new, law=vertex.law)
        for vertex in baseline.vertices
    )
    edges = list(baseline.edges)
    renamed = [at for at, edge in enumerate(edges) if edited.edge.get(edge.id, edge).name != edge.name]
    taken = baseline.edge_named.keys() - {edges[at].name for at in renamed} if renamed else set()
    for at in renamed:
        edges[at] = replace(edges[at], name=unique_name(edited.edge[edges[at].id].name, taken))
        taken.add(edges[at].name)
    return replace(edited, vertices=vertices, edges=tuple(edges))


def _ids(vertices: tuple[Vertex | VertexChange, ...], edges: tuple[Edge | EdgeChange, ...]) -> Elements:
    return Elements(frozenset(vertex.id for vertex in vertices), frozenset(edge.id for edge in edges))


def _values(change: EdgeChange | VertexChange) -> dict[str, Any]:
    return {field: value for field, value in asdict(change).items() if field != "id" and value is not UNSET}


def _applied(
    baseline: dict[str, Element],
    changes: tuple[Change, ...],
    added: tuple[Element, ...],
    removed: tuple[str, ...],
) -> dict[str, Element]:
    elements = dict(baseline)
    for change in changes:
        if change.id in elements:
            elements[change.id] = replace(elements[change.id], **_values(change))
    for id in removed:
        elements.pop(id, None)
    return elements | {element.id: element for element in added}


def _changes(
    kind: type[Change], baseline: dict[str, Element], edited: tuple[Element, ...], earlier: tuple[Change, ...]
) -> tuple[Change, ...]:
    pinned = {change.id: _values(change) for change in earlier}
    changes = []
    for element in edited:
        original = baseline.get(element.id)
        if original is None or original is element:
            continue
        values = {field: getattr(element, field) for field in kind.__struct_fields__[1:]}
        # A value that this edit left alone stays the scenario's own, even if the baseline has caught up.
        own = {
            field: value
            for field, value in values.items()
            if value != getattr(original, field) or value == pinned.get(element.id, {}).get(field, UNSET)
        }
        if own:
            changes.append(kind(element.id, **own))
    return tuple(changes)
