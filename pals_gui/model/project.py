"""Everything that the user entered: the baseline study, its scenarios and the notes beside them.

A scenario is named by its name, and the baseline by None.
"""

from functools import cached_property

from msgspec.structs import replace

from pals_gui.errors import InputError
from pals_gui.model.network import Value, some_of, unique_name
from pals_gui.model.scenario import Scenario, with_drawing_of
from pals_gui.model.study import Study

BASELINE = "Baseline"


class Project(Value, frozen=True, dict=True):
    baseline: Study = Study()
    scenarios: tuple[Scenario, ...] = ()
    title: str = ""
    notes: str = ""
    observed: tuple[tuple[str, int], ...] = ()
    """How often each state, or "up" and "down", was seen on the real system."""

    @cached_property
    def _studies(self) -> dict[str, Study]:
        return {}

    def scenario(self, name: str) -> Scenario:
        for scenario in self.scenarios:
            if scenario.name == name:
                return scenario
        raise InputError(f"There is no scenario {name!r}. Use one of: {some_of(self.names, 20)}.")

    @property
    def names(self) -> tuple[str, ...]:
        """Of the baseline and every scenario."""
        return (BASELINE, *(scenario.name for scenario in self.scenarios))

    def study(self, scenario: str | None = None) -> Study:
        if scenario is None or scenario == BASELINE:
            return self.baseline
        if scenario not in self._studies:
            network = self.scenario(scenario).applied_to(self.baseline.network)
            self._studies[scenario] = replace(self.baseline, network=network)
        return self._studies[scenario]

    def with_study(self, edited: Study, scenario: str | None = None) -> "Project":
        """The project after an edit of `study(scenario)`.

        A scenario takes the changes to laws, copies and structure. The question and the drawing are shared,
        so changes to them go to the baseline.
        """
        if scenario is None or scenario == BASELINE:
            return replace(self, baseline=edited)
        before = self.study(scenario)
        recorded = self.scenario(scenario).recording(self.baseline.network, edited.network)
        if any(pole in before.network.vertex and pole not in edited.network.vertex for pole in before.poles):
            # Deleting a pole here must not change the question for the baseline and the other scenarios.
            gone = (
                before.network.vertex.keys()
                - self.baseline.network.vertex.keys()
                - edited.network.vertex.keys()
            )
            edited = replace(
                edited, poles=tuple(pole for pole in before.poles if pole not in gone), event=before.event
            )
        baseline = replace(edited, network=with_drawing_of(self.baseline.network, edited.network))
        return replace(self._swapping(scenario, recorded), baseline=baseline)

    def free_name(self, wanted: str) -> str:
        return unique_name(wanted.strip() or "Scenario", self.names)

    def with_scenario(self, name: str, copy_of: str | None = None) -> "Project":
        """Add a scenario that starts as the baseline, or as another scenario."""
        self._require_free(name)
        new = (
            Scenario(name) if copy_of in (None, BASELINE) else replace(self.scenario(str(copy_of)), name=name)
        )
        return replace(self, scenarios=(*self.scenarios, new))

    def with_scenario_renamed(self, old: str, new: str) -> "Project":
        if new != old:
            self._require_free(new)
        return self._swapping(old, replace(self.scenario(old), name=new))

    def without_scenario(self, name: str) -> "Project":
        return replace(
            self, scenarios=tuple(scenario for scenario in self.scenarios if scenario.name != name)
        )

    def with_baseline_from(self, name: str) -> "Project":
        """Make a scenario the baseline. The old baseline takes its place in the list, so nothing is lost."""
        study = self.study(name)
        previous = Scenario(self.free_name("Previous baseline")).recording(
            study.network, self.baseline.network
        )
        return replace(self._swapping(name, previous), baseline=study)

    def _swapping(self, name: str, new: Scenario) -> "Project":
        return replace(self, scenarios=tuple(new if old.name == name else old for old in self.scenarios))

    def _require_free(self, name: str) -> None:
        if not name.strip() or name in self.names:
            raise InputError(f"The scenario name {name!r} is empty or taken. Choose another.")
