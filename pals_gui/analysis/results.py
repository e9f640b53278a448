"""The answer to "how reliable is it?". Its attributes are named as the keys of `pals analyze --json`."""

from dataclasses import dataclass, field

from pals_gui.model.network import Elements


@dataclass(frozen=True)
class Findings:
    """What a method learnt about the network on its way. Ids are the model's, for the canvas."""

    cuts: tuple[tuple[str, ...], ...] = ()
    """The vertex ids of each cut that the method split the network at."""
    pieces: tuple[Elements, ...] = ()
    """Each piece that was solved on its own: its edges, and the two vertices that it hangs on."""
    counts: dict[str, int] = field(default_factory=dict)
    """Measures of the work, by their names for people: "frontier width", "states", "samples" and so on."""


@dataclass(frozen=True)
class Result:
    vertices: int
    edges: int
    method: str
    exact: bool
    reliability: float
    unreliability: float
    log10_reliability: float | None
    """None only for a true 0. It stays right where the value itself is too small for a float."""
    log10_unreliability: float | None
    states: dict[str, float] | None = None
    """The state vector of 3 to 6 poles, in the order of `model.states.states`."""
    levels: list[float] | None = None
    """P(level = j), when some elements are multi-state."""
    bounds: tuple[float, float] | None = None
    """Guaranteed to hold the unreliability, when the answer is not exact."""
    interval: tuple[float, float] | None = None
    """A 95% confidence interval for the unreliability, when sampling was used."""
    shortest_path: float | None = None
    max_flow: float | None = None
    notes: tuple[str, ...] = ()
    """Sentences that qualify the answer."""
    found: Findings = field(default_factory=Findings, repr=False)
    seconds: float = field(default=0.0, compare=False, repr=False)
