"""What every writer is given: each element's values under the names that the builder reads back."""

from collections.abc import Iterable, Iterator
from typing import NamedTuple

from msgspec.structs import replace

from pals_gui.formats import columns, xml_text
from pals_gui.formats.building import reciprocal
from pals_gui.formats.records import counted
from pals_gui.model.fields import QUANTITIES
from pals_gui.model.laws import LAW_OF_FIELD, Law
from pals_gui.model.network import Edge, Vertex
from pals_gui.model.project import Project
from pals_gui.model.states import ALL_JOINED
from pals_gui.model.study import Study

Attributes = dict[str, str | int | float]
_ORDER = ("name", "label", *LAW_OF_FIELD, *QUANTITIES, *columns.COORDINATES)


class Export(NamedTuple):
    title: str
    vertices: list[tuple[str, Attributes]]
    edges: list[tuple[str, str, Attributes]]

    @property
    def vertex_fields(self) -> list[str]:
        return used_fields(values for _, values in self.vertices)

    @property
    def edge_fields(self) -> list[str]:
        return used_fields(values for _, _, values in self.edges)


def used_fields(rows: Iterable[Attributes]) -> list[str]:
    used = {field for values in rows for field in values}
    return [field for field in _ORDER if field in used]


def value_type(field: str) -> str:
    """As GraphML and GEXF name it."""
    return "string" if field in ("name", "label", "levels") else "long" if field == "copies" else "double"


def export_of(study: Study, title: str = "") -> Export:
    edges = study.network.edges
    if reciprocal.is_reciprocal(edges):
        # Parallel edges that happen to run opposite ways would be read back as one.
        edges = tuple(
            replace(e, source=min(e.source, e.target), target=max(e.source, e.target)) for e in edges
        )
    return Export(
        title,
        [(vertex.id, _of_vertex(vertex, study)) for vertex in study.network.vertices],
        [(edge.source, edge.target, _of_edge(edge, study)) for edge in edges],
    )


def _of_law(law: Law | None) -> Attributes:
    texts = law.texts() if law else {}
    return {field: text if value_type(field) == "string" else float(text) for field, text in texts.items()}


def _of_edge(edge: Edge, study: Study) -> Attributes:
    values: Attributes = {"name": edge.name, **_of_law(study.law_of(edge))}
    plain = Edge("", "", "", "")
    return values | {f: getattr(edge, f) for f in QUANTITIES if getattr(edge, f) != getattr(plain, f)}


def _of_vertex(vertex: Vertex, study: Study) -> Attributes:
    values: Attributes = {"label": vertex.name} if vertex.name else {}
    values |= _of_law(study.law_of(vertex))
    values |= zip(("x", "y"), map(float, vertex.position or ()), strict=False)
    values |= zip(("longitude", "latitude"), map(float, vertex.location or ()), strict=False)
    return values


def losses(project: Project, study: Study, format_title: str) -> Iterator[str]:
    """What only a project file holds, in words."""
    lost = {
        "the poles": study.poles or study.all_terminal,
        "the event": study.event != ALL_JOINED,
        "the time t": study.time is not None,
        "the scale h": study.h is not None,
        f"the time unit ({study.time_unit})": study.time_unit != "h",
        "the method": study.method != "auto",
        counted(len(project.scenarios), "other scenario"): project.scenarios,
        "the notes": project.notes,
        "the observed counts": project.observed,
    }
    if listed := [what for what, present in lost.items() if present]:
        yield f"{format_title} cannot hold {', '.join(listed)}. Save a .pals project to keep everything."
    if study.default_law or study.default_vertex_law:
        yield f"{format_title} has no default law, so it was written into every element that uses it."
    names = [*(v.id + v.name for v in study.network.vertices), *(edge.name for edge in study.network.edges)]
    if any(xml_text.legal(name) != name for name in names):
        yield "Some names hold control characters, which may not read back the same."
