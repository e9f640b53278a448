"""A project's scenarios side by side."""

from collections.abc import Sequence
from dataclasses import dataclass, field

from pals_gui.analysis.results import Result
from pals_gui.engines.control import Control
from pals_gui.model.project import Project


@dataclass(frozen=True)
class Comparison:
    scenarios: dict[str, Result]
    """By name, in the project's order. The baseline is called "Baseline"."""
    refused: dict[str, str] = field(default_factory=dict)
    """Why each of the other scenarios has no answer."""


def compare(project: Project, control: Control, names: Sequence[str] | None = None) -> Comparison:
    """One scenario with no answer does not hide the others. If none has one, the first error is raised."""
    raise NotImplementedError
