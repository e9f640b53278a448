"""Lengths of links on the globe, and the laws that follow from them."""

import math
from collections.abc import Iterable

from msgspec.structs import replace

from pals_gui.errors import InputError
from pals_gui.model import edits
from pals_gui.model.laws import Law, Repairable
from pals_gui.model.network import Edge, Network, Point, some_of
from pals_gui.model.numbers import exact_text
from pals_gui.model.study import HOURS_IN, Study

EARTH_RADIUS_KM = 6371.0088


def distance(first: Point, second: Point) -> float:
    """Kilometres along the great circle between two (longitude, latitude) points."""
    east, north = (math.radians(b - a) for a, b in zip(first, second, strict=True))
    parallels = math.cos(math.radians(first[1])) * math.cos(math.radians(second[1]))
    haversine = math.sin(north / 2) ** 2 + parallels * math.sin(east / 2) ** 2
    return 2 * EARTH_RADIUS_KM * math.asin(math.sqrt(min(max(haversine, 0.0), 1.0)))


def length_of(network: Network, edge: Edge) -> float | None:
    """In km: the edge's own `length`, else the distance between its ends, else None."""
    if edge.length is not None:
        return edge.length
    start, end = network.vertex[edge.source].location, network.vertex[edge.target].location
    return None if start is None or end is None else distance(start, end)


def law_from_length(
    study: Study, edge_ids: Iterable[str], failures_per_km_year: float, repair_hours: float
) -> Study:
    """Give these edges the repairable law, in the study's time unit. An edge of length 0 never fails."""
    if not 0 < failures_per_km_year < math.inf:
        raise InputError(
            f"{exact_text(failures_per_km_year)} failures per km a year is not allowed. Give a rate above 0."
        )
    if not 0 <= repair_hours < math.inf:
        raise InputError(f"A repair time of {exact_text(repair_hours)} h is not allowed. Give 0 or more.")
    network, unit = study.network, HOURS_IN[study.time_unit]
    lengths = {id: length_of(network, network.edge[id]) for id in edge_ids}
    if unknown := [network.edge[id].name for id, length in lengths.items() if length is None]:
        raise InputError(
            f"There is no length for {some_of(unknown)}. "
            "Give each edge a length, or its ends a longitude and a latitude."
        )

    def law(length: float | None) -> Law:
        if not length:
            return Repairable(HOURS_IN["y"] / unit, 0.0)
        return Repairable(HOURS_IN["y"] / (failures_per_km_year * length) / unit, repair_hours / unit)

    return edits.update_edges(study, lengths, lambda edge: replace(edge, law=law(lengths[edge.id])))
