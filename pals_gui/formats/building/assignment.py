"""Records with their columns assigned to fields, and a table's rows sorted into edges and vertices."""

import re
from collections.abc import Iterable, Mapping
from typing import NamedTuple

from pals_gui.errors import InputError
from pals_gui.formats import columns, limits
from pals_gui.formats.records import RawEdge, RawVertex, Records
from pals_gui.formats.tables import edge_table
from pals_gui.model.network import some_of

_TOTALS = ("total", "totals", "grandtotal", "sum", "summe", "итого", "всего")


class Columns(NamedTuple):
    headers: list[str]
    mapping: dict[str, str]
    """Field to header."""
    chosen: frozenset[str]
    """The fields that the user mapped."""


def edge_columns(records: Records, choices: Mapping[str, str]) -> Columns:
    chosen = columns.split_choices(choices)[0]
    if records.headers is None:
        if chosen.keys() & columns.ENDS:
            raise InputError("This format marks the ends of its edges itself. Do not map source or target.")
        headers, fields = _headers(records.edges), columns.EDGE_FIELDS
    else:
        headers, fields = records.headers, (*columns.ENDS, *columns.EDGE_FIELDS)
    free = [header for header in headers if header not in records.suggested.values()]
    return _columns(headers, columns.guess(fields, free) | records.suggested, chosen)


def vertex_columns(
    records: Records, vertices: Iterable[RawVertex], of_edges: Columns, choices: Mapping[str, str]
) -> Columns:
    chosen = columns.split_choices(choices)[1]
    if records.headers is None:
        headers = _headers(vertices)
        return _columns(headers, columns.guess(columns.VERTEX_FIELDS, headers), chosen)
    # A table's vertex rows use the columns of its edge rows.
    guessed = {field: header for field, header in of_edges.mapping.items() if field in columns.LAW_FIELDS}
    free = [header for header in records.headers if header not in of_edges.mapping.values()]
    if "name" in of_edges.mapping:
        guessed["label"] = of_edges.mapping["name"]
    return _columns(records.headers, guessed | columns.guess(("label", *columns.COORDINATES), free), chosen)


def elements(records: Records, of_edges: Columns) -> tuple[list[RawVertex], list[RawEdge]]:
    if records.headers is None:
        return records.vertices, records.edges
    for end in columns.ENDS:
        if end not in of_edges.mapping:
            raise InputError(
                f"It is not clear which column holds each edge's {end}; the columns are "
                f"{some_of(records.headers, 20)}. Call two of them source and target, "
                "or map them (--column source=HEADER --column target=HEADER)."
            )
    sources, targets = (
        edge_table.as_ids([row.values.get(of_edges.mapping[end], "") for row in records.edges])
        for end in columns.ENDS
    )
    targets = _as_whole_numbers(targets, sources)
    vertices, edges = list(records.vertices), []
    rows = list(zip(records.edges, sources, targets, strict=True))
    if len(rows) > 2 and _is_total(rows[-1][0].values.get(records.headers[0], ""), sources, targets):
        records.doubt(f"{records.place_word} {rows.pop()[0].place} was skipped as a row of totals.")
    for row, source, target in rows:
        if not source:
            raise InputError(
                f"{records.place_word} {row.place} ({some_of(row.values.values())}) has no source. "
                f"Fill in its {of_edges.mapping['source']!r}, or delete the row."
            )
        if target:
            edges.append(RawEdge(row.place, source, target, row.values))
        else:
            vertices.append(RawVertex(row.place, source, row.values))
    limits.require_elements(len(edges), "edges")
    return vertices, edges


def _as_whole_numbers(targets: list[str], sources: list[str]) -> list[str]:
    """pandas writes a column with gaps as 1.0, 2.0, and they are the sources' 1 and 2."""
    are_floats = all(edge_table.WHOLE_FLOAT.fullmatch(id) for id in targets if id)
    are_whole = all(id.removeprefix("-").isdecimal() for id in sources)
    return [id[:-2] for id in targets] if are_floats and are_whole else targets


def _is_total(first_cell: str, *ends: list[str]) -> bool:
    """Whether the last row says so, and its ends are only that word, empty or their column's sum."""

    def is_summed(ids: list[str]) -> bool:
        whole = all(re.fullmatch(r"[0-9]{1,15}", id) for id in ids)
        return ids[-1] in ("", first_cell) or (whole and sum(map(int, ids[:-1])) == int(ids[-1]))

    is_vertex = any(first_cell in ids[:-1] for ids in ends)
    return columns.word_of(first_cell) in _TOTALS and not is_vertex and all(map(is_summed, ends))


def _headers(raw: Iterable[RawVertex | RawEdge]) -> list[str]:
    headers = list({header: None for element in raw for header, text in element.values.items() if text})
    limits.require_within(len(headers), limits.MOST_COLUMNS, "kinds of attribute")
    return headers


def _columns(headers: list[str], guessed: Mapping[str, str], chosen: Mapping[str, str]) -> Columns:
    return Columns(headers, columns.mapping(guessed, chosen, headers), frozenset(chosen))
