"""An element's values as text, by column name: what tables, files, the inspector and `--set` share."""

from collections.abc import Iterable, Mapping
from typing import Any

from msgspec.structs import asdict, replace

from pals_gui.errors import InputError
from pals_gui.model import edits
from pals_gui.model.laws import LAW_OF_FIELD, Fixed, Law, parse_law
from pals_gui.model.network import Edge, Vertex
from pals_gui.model.numbers import exact_text, parse_number
from pals_gui.model.study import Study

QUANTITIES = ("copies", "cost", "length", "capacity")
EDGE_FIELDS = ("name", "source", "target", *LAW_OF_FIELD, *QUANTITIES)
_WHEN_EMPTY = asdict(Edge("", "", "", ""))


def parse_quantity(field: str, text: str) -> Any:
    """One of `QUANTITIES`. Empty text gives its default."""
    if not text.strip():
        return _WHEN_EMPTY[field]
    value = parse_number(text, field)
    if field != "copies":
        return value
    if not value.is_integer():
        raise InputError(f"copies = {text.strip()} is not allowed. Give a whole number of 0 or more.")
    return int(value)


def edge_texts(edge: Edge) -> dict[str, str]:
    """The edge's own values, to the last digit. Fields that it lacks are left out."""
    texts = {"name": edge.name, "source": edge.source, "target": edge.target}
    quantities = {field: getattr(edge, field) for field in QUANTITIES}
    texts |= edge.law.texts() if edge.law else {}
    return texts | {field: exact_text(value) for field, value in quantities.items() if value is not None}


def changed_law(law: Law | None, texts: Mapping[str, str]) -> Law | None:
    """The law with some fields retyped. Fields of another kind of law replace it; empty ones remove it."""
    same_kind = law is not None and all(LAW_OF_FIELD[field] is type(law) for field in texts)
    if law is None or not same_kind or isinstance(law, Fixed) or not any(map(str.strip, texts.values())):
        return parse_law(texts)
    return parse_law(law.texts() | dict(texts))


def set_edge_fields(study: Study, ids: Iterable[str], texts: Mapping[str, str]) -> Study:
    """Type these values into these edges. An error names the edge and changes nothing."""
    for field in texts.keys() - EDGE_FIELDS:
        raise InputError(f"An edge has no field {field!r}. Use one of {', '.join(EDGE_FIELDS)}.")
    law_texts = {field: text for field, text in texts.items() if field in LAW_OF_FIELD}
    names = set(study.network.edge_named) if "name" in texts else set()

    def update(edge: Edge) -> Edge:
        try:
            values = {field: parse_quantity(field, texts[field]) for field in QUANTITIES if field in texts}
            for end in texts.keys() & {"source", "target"}:
                values[end] = study.network.find_vertex(texts[end]).id
            if law_texts:
                values["law"] = changed_law(study.law_of(edge), law_texts)
            if (name := texts.get("name", edge.name).strip()) != edge.name.strip():
                if not name or name in names:
                    raise InputError(f"The name {name!r} is empty or taken. Choose another.")
                names.add(name)
                values["name"] = name
            return Edge(**asdict(edge) | values)
        except InputError as error:
            raise InputError(f"Edge {edge.name}: {error}") from None

    return edits.update_edges(study, ids, update)


def set_vertex_law(study: Study, ids: Iterable[str], texts: Mapping[str, str]) -> Study:
    def update(vertex: Vertex) -> Vertex:
        try:
            return replace(vertex, law=changed_law(study.law_of(vertex), texts))
        except InputError as error:
            raise InputError(f"Vertex {vertex.label}: {error}") from None

    return edits.update_vertices(study, ids, update)
