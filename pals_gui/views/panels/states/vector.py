"""The state vector. Ticking states defines the event."""

from collections.abc import Iterable, Mapping
from typing import NamedTuple

from msgspec.structs import replace
from PySide6.QtCore import QCoreApplication
from PySide6.QtWidgets import QWidget

from pals_gui.analysis import wording
from pals_gui.analysis.results import Result
from pals_gui.controller.document import Document
from pals_gui.controller.results import Results
from pals_gui.model.numbers import probability_text
from pals_gui.model.states import State, event_states, event_text, named_events, partition_text, states
from pals_gui.views import theme
from pals_gui.views.panels.page import Page, offer
from pals_gui.views.plots.charts import states_chart
from pals_gui.views.plots.pictogram import pictogram_icon
from pals_gui.views.widgets.table_model import Column


class StateRow(NamedTuple):
    at: int
    name: str
    state: State
    probability: float


def state_rows(vector: Mapping[str, float], pole_count: int) -> list[StateRow]:
    listed = enumerate(zip(vector, states(pole_count), strict=True))
    return [StateRow(at, name, state, vector[name]) for at, (name, state) in listed]


def state_column(**more: object) -> Column:
    """For rows that have a place, a name and a state."""
    return Column(
        QCoreApplication.translate("VectorPage", "State"),
        lambda row: row.name,
        lambda row: row.name if len(row.state) != 4 else f"{row.name}   {partition_text(row.state)}",
        QCoreApplication.translate("VectorPage", "Poles between the same bars are joined"),
        numeric=False,
        icon=lambda row: pictogram_icon(row.state, theme.colors().muted),
        **more,  # type: ignore[arg-type]
    )


def probability_column() -> Column:
    title = QCoreApplication.translate("VectorPage", "Probability")
    return Column(title, lambda row: row.probability, lambda row: probability_text(row.probability))


class VectorPage(Page):
    def __init__(self, document: Document, results: Results, name: str, parent: QWidget) -> None:
        super().__init__(document, results, name, parent)
        self.events = self.choice(self.tr("The states that count as success"), self._choose_event)
        self.add_controls(self.tr("Event"), self.events)
        self._ticked: frozenset[int] = frozenset()
        self.table.set_rows(
            [], [state_column(checked=lambda row: row.at in self._ticked), probability_column()]
        )
        self.table.cells.ticked.connect(lambda row, _: self._toggle(row.at))
        self.plot.category_clicked.connect(self._toggle)
        self.table.row_clicked.connect(lambda row: self.plot.reveal(row.at))
        self._pole_count = 0
        self.follow(results.reliability)

    def present(self, result: Result) -> Iterable[str]:
        study = self.document.study
        count = len(study.poles)
        self._show_event(count)
        self.table.set_rows(state_rows(result.states or {}, count))
        self.plot.show_chart(states_chart(study, result))
        if count != self._pole_count:
            self._pole_count = count
            self.plot.reveal(max(self._ticked))
        return (wording.certainty(result), *result.notes)

    def _show_event(self, count: int) -> None:
        self._ticked = event_states(self.document.study.event, count)
        event = event_text(self._ticked, count)
        named = {key: self.tr(meaning) for key, meaning in named_events(count).items()}
        offer(self.events, named if event in named else {**named, event: self.tr("The ticked states")}, event)

    def _choose_event(self) -> None:
        self._set_event(self.events.currentData())

    def _toggle(self, at: int) -> None:
        study = self.document.study
        if chosen := event_states(study.event, self._pole_count) ^ {at}:
            self._set_event(event_text(chosen, self._pole_count))
        else:
            self.document.hint(
                self.tr("An event needs at least one state. Tick another before this one goes.")
            )

    def _set_event(self, event: str) -> None:
        study = self.document.study
        if len(study.poles) == self._pole_count:  # or else the page still shows the states of other poles
            self.document.edit(self.tr("Change the event"), replace(study, event=event))
            self._show_event(self._pole_count)
            self.table.viewport().update()
