"""Node-link JSON, as networkx, D3 and Cytoscape write it."""

import json
import re
from typing import Any

from pals_gui.errors import InputError
from pals_gui.formats import json_text, limits
from pals_gui.formats.exporting import Export
from pals_gui.formats.networkx_graph import texts_of
from pals_gui.formats.records import Records
from pals_gui.formats.source import Source, damaged

SIGNATURE = re.compile(r'\s*(\[\s*)?\{\s*["}]')

_SHAPE = 'Node-link JSON looks like {"nodes": [{"id": 1}, …], "edges": [{"source": 1, "target": 2}, …]}.'


def read(source: Source) -> Records:
    limits.require_elements(source.text.count('"target":'), "edges")
    content = _parsed(source.text)
    if isinstance(content, list):
        content = {"edges": content}
    if isinstance(content, dict) and isinstance(content.get("elements"), dict):
        content = content["elements"]
    if not isinstance(content, dict) or not content.keys() & {"edges", "links"}:
        raise InputError(f"The JSON has no list of edges or links. {_SHAPE}")
    if content.get("edges") and content.get("links"):
        raise InputError("The JSON has both edges and links. Keep one of the lists.")
    nodes, links = _items(content, "nodes"), _items(content, "edges") or _items(content, "links")
    limits.require_elements(len(links), "edges")
    records = Records("Item", directed=content.get("directed") is True, declares_vertices=bool(nodes))
    if isinstance(about := content.get("graph"), dict) and isinstance(about.get("name"), str):
        records.title = about["name"]

    ends = [(_end(link, "source", at), _end(link, "target", at)) for at, link in enumerate(links, 1)]
    by_place = all(type(end) is int for pair in ends for end in pair)
    key = "id" if by_place or any("id" in node for node in nodes) else "name"
    ids = [_id(node.get(key, at)) for at, node in enumerate(nodes)]
    if len(set(ids)) < len({(id, type(node.get(key))) for id, node in zip(ids, nodes, strict=True)}):
        raise InputError("One node has a number as its id, and another the same number as text. Rename one.")
    for at, (id, node) in enumerate(zip(ids, nodes, strict=True), 1):
        records.add_vertex(at, id, texts_of(node))
    # Older files give an end as a place in the list of nodes, even if the nodes have ids.
    used = {end for pair in ends for end in pair} if by_place else set()
    if not set(map(str, used)) <= set(ids) and used <= set(range(len(ids))):
        ends = [(ids[start], ids[end]) for start, end in ends]
        records.doubt(
            "The links' ends are not the nodes' ids, so they were read as places in the list, from 0."
        )
    for at, (link, (start, end)) in enumerate(zip(links, ends, strict=True), 1):
        values = {name: value for name, value in link.items() if name not in ("source", "target")}
        records.add_edge(at, _id(start), _id(end), texts_of(values))
    return records


def _parsed(text: str) -> Any:
    json_text.require_shallow(text)
    try:
        # Python's own parser, because it accepts the NaN that Python writes. Floats keep every digit.
        content = json.loads(text, parse_float=str)
        if re.search(r"\\u[dD][89a-fA-F]", text):
            json.dumps(content, ensure_ascii=False).encode()
    except json.JSONDecodeError as error:
        raise damaged(text, error.pos, f"the JSON is damaged ({error.msg.removesuffix(' at')})") from None
    except ValueError:
        raise InputError("The JSON holds half a character or an endless number. Export it again.") from None
    return content


def _items(content: dict[str, Any], key: str) -> list[dict[str, Any]]:
    items = content.get(key, [])
    if not isinstance(items, list):
        raise InputError(f"The JSON's {key} are not a list. {_SHAPE}")
    flat = []
    for at, item in enumerate(items, 1):
        if key == "nodes" and isinstance(item, str | int):
            item = {"id": item}
        if not isinstance(item, dict):
            raise InputError(f"Item {at} of {key} is {str(item)[:40]!r}, not an object. {_SHAPE}")
        # Cytoscape and graphology nest the attributes.
        for inner in ("data", "attributes", "position"):
            if isinstance(item.get(inner), dict):
                item = item[inner] | {name: value for name, value in item.items() if name != inner}
        flat.append(item)
    return flat


def _end(link: dict[str, Any], key: str, at: int) -> Any:
    end = link.get(key, link.get("from" if key == "source" else "to"))
    if isinstance(end, dict):  # D3 replaces an end by the node itself
        end = end.get("id", end.get("index"))
    if end is None:
        raise InputError(f"Item {at} of the edges has no {key}. {_SHAPE}")
    return end


def _id(value: object) -> str:
    """A list was a tuple in networkx."""
    return str(tuple(value) if isinstance(value, list) else value)


def write(export: Export) -> bytes:
    edges = [{"source": source, "target": target, **values} for source, target, values in export.edges]
    return json_text.readable(
        {
            "directed": False,
            "multigraph": True,
            "graph": {"name": export.title} if export.title else {},
            "nodes": [{"id": id, **values} for id, values in export.vertices],
            "edges": edges,
        }
    )
