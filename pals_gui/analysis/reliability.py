"""The reliability of a study, by the method that it names."""

from dataclasses import dataclass

from pals_gui.analysis.results import Result
from pals_gui.engines.control import Control
from pals_gui.model.study import Study


@dataclass(frozen=True)
class Method:
    title: str
    summary: str


METHODS: dict[str, Method] = {
    name: Method(name, "")
    for name in ["auto", "sweep", "enumeration", "factoring", "cuts", "cuts-long", "superposition", "bounds", "monte-carlo"]
}


def analyze(study: Study, control: Control) -> Result:
    """Approximate methods offer ever better `Result`s through `control.partial`."""
    raise NotImplementedError
