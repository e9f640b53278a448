"""Telling the user which link an edge's name stands for."""

from pals_gui.model.network import Network


def with_ends(network: Network, name: str) -> str:
    """An imported "e52" means little without its cities. Numbers, or ends already named, are left out."""
    if edge := network.edge_named.get(name):  # a stale result may list an edge that is gone
        first, second = (network.vertex[end].label for end in (edge.source, edge.target))
        if not all(end.isdecimal() or end in name for end in (first, second)):
            return f"{name} ({first} – {second})"
    return name
