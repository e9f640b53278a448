"""Results as scripts see them. An attribute is a key of the command's JSON, and a promise."""

import math
from collections.abc import Mapping
from dataclasses import dataclass, fields, is_dataclass
from typing import Any, Self

from pals_gui.analysis.curves import Lifetime
from pals_gui.analysis.cut_sets import CutSet
from pals_gui.analysis.dominant import LIFETIME, Dominance
from pals_gui.analysis.importance import MEASURES, Ranking


@dataclass(frozen=True)
class DominantAnswer:
    regime: str
    dominant: list[str]
    estimate: float | None
    log10_estimate: float | None
    alpha: float | None = None
    beta: float | None = None
    f: float | None = None
    k: float | None = None
    k_is_exact: bool | None = None
    dominant_vertices: list[str] | None = None
    notes: tuple[str, ...] = ()

    @classmethod
    def of(cls, found: Dominance) -> Self:
        terms: dict[str, Any] = (
            {"alpha": found.exponent, "beta": found.factor}
            if found.regime == LIFETIME
            else {"f": found.exponent, "k": found.factor, "k_is_exact": found.factor_is_exact}
        )
        return cls(
            found.regime,
            list(found.names),
            found.estimate,
            found.log10_estimate,
            **terms,
            dominant_vertices=list(found.vertices) or None,
            notes=found.notes,
        )


@dataclass(frozen=True)
class RankAnswer:
    """Each map lists the edges by falling gain."""

    exact: bool
    reliability: float
    unreliability: float
    birnbaum: dict[str, float]
    criticality: dict[str, float]
    raw: dict[str, float]
    rrw: dict[str, float]
    gain: dict[str, float]
    cut_sets: list[list[str]]
    cut_set_probabilities: list[float]
    vertex_importance: dict[str, dict[str, float]] | None = None
    """For each measure, a map from the id of a vertex that can fail to its value."""
    notes: tuple[str, ...] = ()

    @classmethod
    def of(cls, ranking: Ranking, sets: tuple[CutSet, ...], about_sets: str) -> Self:
        edges, vertices = ranking.edges, [row for row in ranking.elements if row.is_vertex]
        by_vertex = {measure: {row.id: getattr(row, measure) for row in vertices} for measure in MEASURES}
        return cls(
            ranking.exact,
            ranking.reliability,
            ranking.unreliability,
            **{measure: {row.name: getattr(row, measure) for row in edges} for measure in MEASURES},
            cut_sets=[list(each.names) for each in sets],
            cut_set_probabilities=[each.probability for each in sets],
            vertex_importance=by_vertex if vertices else None,
            notes=(*ranking.notes, about_sets),
        )


@dataclass(frozen=True)
class LifetimeAnswer:
    exact: bool
    mttf: float
    b10: float | None
    time_unit: str
    curve: dict[str, list[float]]
    notes: tuple[str, ...] = ()

    @classmethod
    def of(cls, found: Lifetime, time_unit: str) -> Self:
        curve = found.curve
        columns = {"time": curve.x, "reliability": curve.reliability, "unreliability": curve.unreliability}
        lists = {name: column.tolist() for name, column in columns.items()}
        return cls(found.exact, found.mttf, found.b10, time_unit, lists, found.notes)


def json_form(value: Any) -> Any:
    """What is not finite becomes null. An optional attribute that does not apply is left out."""
    if is_dataclass(value):
        return {
            field.name: json_form(getattr(value, field.name))
            for field in fields(value)
            if field.compare and not (field.default is None and getattr(value, field.name) is None)
        }
    if hasattr(value, "_asdict"):
        return json_form(value._asdict())
    if isinstance(value, Mapping):
        return {key: json_form(item) for key, item in value.items()}
    if isinstance(value, list | tuple):
        return [json_form(item) for item in value]
    return None if isinstance(value, float) and not math.isfinite(value) else value
