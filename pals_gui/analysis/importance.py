"""How much each edge and each failing vertex matters, from one backward pass."""

from dataclasses import dataclass

from pals_gui.engines.control import Control
from pals_gui.model.study import Study

MEASURES = {
    "gain": ("Gain", "How much R rises with one more copy"),
    "birnbaum": ("Birnbaum", "R with the element working, minus R with it failed"),
    "criticality": ("Criticality", "The share of Q that a perfect element would remove"),
    "raw": ("RAW", "Risk achievement worth: how many times Q grows when the element is failed"),
    "rrw": ("RRW", "Risk reduction worth: how many times Q shrinks when the element is perfect"),
}
"""Each attribute of `Importance` that is a measure, with its title and its meaning."""


@dataclass(frozen=True)
class Importance:
    """A ratio is inf when only its divisor is 0, and nan when it has no value (0 / 0)."""

    id: str
    name: str
    is_vertex: bool
    birnbaum: float
    criticality: float
    raw: float
    rrw: float
    gain: float


@dataclass(frozen=True)
class Ranking:
    elements: tuple[Importance, ...]
    """The greatest gain first."""
    exact: bool
    reliability: float
    unreliability: float
    notes: tuple[str, ...] = ()

    @property
    def edges(self) -> tuple[Importance, ...]:
        return tuple(element for element in self.elements if not element.is_vertex)


def rank(study: Study, control: Control) -> Ranking:
    raise NotImplementedError
