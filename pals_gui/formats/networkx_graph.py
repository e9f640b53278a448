"""A networkx graph, read by the same rules as a file. Its nodes, as text, are the vertices' ids."""

from collections.abc import Mapping
from typing import Any

from pals_gui.errors import InputError
from pals_gui.formats.building.builder import Loaded, build
from pals_gui.formats.records import Records, Values, negated
from pals_gui.formats.source import ReadOptions


def read(graph: Any, options: ReadOptions | None = None) -> Loaded:
    if not all(hasattr(graph, name) for name in ("nodes", "edges", "is_directed")):
        raise InputError(f"A {type(graph).__name__} is not a networkx graph. Give a Graph or a MultiGraph.")
    records = Records("Item", directed=graph.is_directed(), title=str(graph.graph.get("name", "")))
    nodes: dict[str, object] = {}
    for number, (node, attributes) in enumerate(graph.nodes(data=True), 1):
        if (other := nodes.setdefault(str(node), node)) is not node:
            raise InputError(f"The nodes {other!r} and {node!r} read the same as text. Rename one.")
        records.add_vertex(number, str(node), texts_of(graph.graph.get("node_default", {}) | attributes))
    # An edge may spell its end in another way that is equal to the node, such as 1.0 for 1.
    ids = {node: id for id, node in nodes.items()}
    for number, (source, target, attributes) in enumerate(graph.edges(data=True), 1):
        values = texts_of(graph.graph.get("edge_default", {}) | attributes)
        records.add_edge(number, ids[source], ids[target], values)
    return build(records, options or ReadOptions())


def texts_of(attributes: Mapping[Any, Any]) -> Values:
    """Python values as the builder's text. networkx's `pos` has y upwards."""
    values = {str(name): _text(value) for name, value in attributes.items() if value is not None}
    position = values.get("pos", "").replace(",", " ").split()
    if len(position) in (2, 3) and "x" not in values:
        values |= {"x": position[0], "y": negated(position[1])}
    return values


def _text(value: Any) -> str:
    if isinstance(value, list | tuple) or getattr(value, "ndim", 0) == 1:
        return " ".join(map(str, value))
    return str(value)
