"""R and Q against time, h, a parameter of some edges, or their number of copies."""

from collections.abc import Sequence
from dataclasses import dataclass

from pals_gui.engines.control import Control
from pals_gui.engines.structure import Floats
from pals_gui.model.study import Study


@dataclass(frozen=True, eq=False)
class Curve:
    parameter: str
    """Either "time", "h", or a field of the edges' law."""
    label: str
    """For the axis, with the unit."""
    x: Floats
    reliability: Floats
    unreliability: Floats
    logarithmic: bool
    """Whether x is spaced for a logarithmic axis."""
    exact: bool
    asymptote: Floats | None = None
    """The dominant edges' estimate: of R against time, and of Q against h."""
    notes: tuple[str, ...] = ()


@dataclass(frozen=True, eq=False)
class Lifetime:
    mttf: float
    """inf when R does not tend to 0."""
    b10: float | None
    """When R falls to 0.9: 0 if it starts below that, and None if it never does."""
    curve: Curve
    exact: bool
    notes: tuple[str, ...] = ()


@dataclass(frozen=True, eq=False)
class Redundancy:
    copies: tuple[int, ...]
    """1..m"""
    reliability: dict[str, Floats]
    """By edge id: a value for each number of copies of that edge alone."""
    unreliability: dict[str, Floats]
    exact: bool
    notes: tuple[str, ...] = ()


def parameters(study: Study, edge_ids: Sequence[str] = ()) -> dict[str, str]:
    """What a curve of this study can be drawn against, each with its label. Quick enough for the window."""
    raise NotImplementedError


def curve(
    study: Study,
    control: Control,
    parameter: str,
    edge_ids: Sequence[str] = (),
    *,
    x: Floats | None = None,
    logarithmic: bool | None = None,
    points: int = 200,
) -> Curve:
    """With no `x`, the range is where the result changes. Pass one curve's `x` on to other scenarios."""
    raise NotImplementedError


def lifetime(study: Study, control: Control) -> Lifetime:
    raise NotImplementedError


def redundancy(study: Study, control: Control, edge_ids: Sequence[str], most: int = 6) -> Redundancy:
    raise NotImplementedError
