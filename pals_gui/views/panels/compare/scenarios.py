"""Scenarios as grouped bars, with their differences from the baseline."""

from collections.abc import Callable, Iterable

from PySide6.QtWidgets import QWidget

from pals_gui.analysis import wording
from pals_gui.analysis.comparison import Comparison
from pals_gui.analysis.results import Result
from pals_gui.controller.document import Document
from pals_gui.controller.results import Results
from pals_gui.model.numbers import probability_text
from pals_gui.model.project import BASELINE
from pals_gui.views.panels.page import Page
from pals_gui.views.panels.scenario_ticks import ScenarioTicks
from pals_gui.views.panels.states.vector import state_column, state_rows
from pals_gui.views.plots.charts import comparison_chart
from pals_gui.views.widgets.table_model import Cell, Column

_VERDICT_COLORS = {1: "good", -1: "bad", 0: "muted"}


class _ComparisonPage(Page):
    def __init__(
        self, ticks: ScenarioTicks, document: Document, results: Results, name: str, parent: QWidget
    ) -> None:
        super().__init__(document, results, name, parent)
        self._ticks = ticks
        ticks.changed.connect(self.redraw)
        self.follow(results.comparison)

    def obstacle(self) -> str:
        if not self.document.project.scenarios:
            return self.tr(
                "There is only the baseline so far. Try an upgrade in the Upgrade panel, "
                "or add a scenario, and it appears here beside the baseline."
            )
        comparison = self.live.value
        if comparison and not self.live.stale and not self._drawn(comparison):
            return self.tr("Tick the scenarios to compare.")
        return ""

    def _drawn(self, comparison: Comparison) -> dict[str, Result]:
        return {
            name: comparison.scenarios[name] for name in self._ticks.names if name in comparison.scenarios
        }

    def _plot(self, comparison: Comparison) -> Iterable[str]:
        drawn = self._drawn(comparison)
        self.plot.show_chart(comparison_chart(self.document.project.baseline, drawn, self._ticks.colors))
        if not all(result.exact for result in drawn.values()):
            yield self.tr("Values marked ≈ are approximate.")
        for name, reason in list(comparison.refused.items())[:2]:
            yield self.tr("{0} has no answer: {1}").format(name, reason)


class ScenariosPage(_ComparisonPage):
    def __init__(
        self, ticks: ScenarioTicks, document: Document, results: Results, name: str, parent: QWidget
    ) -> None:
        super().__init__(ticks, document, results, name, parent)
        ticks.serve(self.table)
        document.changed.connect(self.redraw)  # the open scenario stands out

    def prepare(self) -> None:
        comparison = self.live.value
        self.keeps_table = bool(comparison and self.document.project.scenarios)
        if comparison:
            self.table.set_rows(self.document.project.names, self._columns(comparison.scenarios))

    def present(self, comparison: Comparison) -> Iterable[str]:
        return self._plot(comparison)

    def _columns(self, found: dict[str, Result]) -> list[Column]:
        def side(title: str, value: Callable[[Result], Cell], text: Callable[[Result], str]) -> Column:
            return Column(
                title,
                lambda name: value(found[name]) if name in found else None,
                lambda name: _approximate(found[name]) + text(found[name]) if name in found else "–",
            )

        baseline = found.get(BASELINE)
        changes = {n: wording.change(r, baseline) for n, r in found.items() if baseline and n != BASELINE}
        return [
            self._ticks.column(),
            side("R", lambda result: result.reliability, wording.reliability_text),
            side("Q", lambda result: result.unreliability, wording.unreliability_text),
            Column(
                self.tr("Change from the baseline"),
                lambda name: (
                    wording.reliability_gain(found[name], found[BASELINE]) if name in changes else None
                ),
                lambda name: changes[name].text if name in changes else "",
                numeric=False,
                color=lambda name: _VERDICT_COLORS[changes[name].direction] if name in changes else None,
            ),
        ]


class DifferencesPage(_ComparisonPage):
    def present(self, comparison: Comparison) -> Iterable[str]:
        (first, reference), *others = self._drawn(comparison).items()
        columns = [
            state_column(),
            Column(
                first,
                lambda row: row.probability,
                lambda row: _approximate(reference) + probability_text(row.probability),
            ),
            *(self._difference(name, result, first) for name, result in others),
        ]
        self.table.set_rows(state_rows(reference.states or {}, len(self.document.study.poles)), columns)
        return self._plot(comparison)

    def _difference(self, name: str, result: Result, first: str) -> Column:
        vector = result.states or {}

        def text(difference: float) -> str:
            sign = "+" if difference > 0 else "−" if difference else ""
            return _approximate(result) + sign + probability_text(float(f"{abs(difference):.3g}"))

        return Column(
            f"Δ {name}",
            lambda row: vector[row.name] - row.probability,
            lambda row: text(vector[row.name] - row.probability),
            self.tr("The state's probability in {0}, minus that in {1}").format(name, first),
        )


def _approximate(result: Result) -> str:
    return "" if result.exact else "≈ "
