"""Everything that stands in the way, and the notices about refused input and imports. It blocks nothing."""

from PySide6.QtCore import QTimer, Signal
from PySide6.QtGui import QShowEvent
from PySide6.QtWidgets import QFrame, QHBoxLayout, QScrollArea, QVBoxLayout, QWidget

from pals_gui.controller.document import Document, Notice
from pals_gui.controller.results import Results
from pals_gui.views.panels.answers import Answers, message_of, obstacles
from pals_gui.views.widgets.actions import make_action, tool_button
from pals_gui.views.widgets.text import IconLabel, Label


class ProblemsPanel(QScrollArea):
    counted = Signal(int)

    def __init__(self, document: Document, results: Results, parent: QWidget | None = None) -> None:
        super().__init__(parent)
        self._document, self._results = document, results
        self._shown: object = None
        self.setAccessibleName(self.tr("Problems"))
        self.setWidgetResizable(True)
        # Not at once: a click on one of these buttons is what removes it.
        self._soon = QTimer(self, singleShot=True, interval=0)
        self._soon.timeout.connect(self._refresh)
        for signal in (document.changed, document.notices_changed, results.reliability.updated):
            signal.connect(self._soon.start)
        self._soon.start()

    def showEvent(self, event: QShowEvent) -> None:
        super().showEvent(event)
        self._refresh()

    def _refresh(self) -> None:
        live, notices = self._results.reliability, self._document.notices
        found, remarks = obstacles(self._results), live.value.notes if live.value else ()
        self.counted.emit(len(found) + len(notices))
        if not self.isVisible() or (found, notices, remarks) == self._shown:
            return
        self._shown = (found, notices, remarks)
        body = QWidget(self)
        column = QVBoxLayout(body)
        column.setContentsMargins(12, 10, 12, 10)
        for obstacle in found:
            answers = Answers(self._document, self._results, obstacle, self)
            column.addWidget(_card("alert-outline", "warning", message_of(obstacle), answers))
        for notice in notices:
            look = ("close-circle-outline", "bad") if notice.refusal else ("information-outline", "accent")
            column.addWidget(_card(*look, notice.message, self._dismisser(notice)))
        for remark in remarks:
            column.addWidget(_card("information-outline", "accent", remark))
        if not column.count():
            column.addWidget(_card("check-circle-outline", "good", self.tr("Nothing stands in the way.")))
        column.addStretch()
        if old := self.takeWidget():
            old.setParent(self)
            old.deleteLater()
        self.setWidget(body)

    def _dismisser(self, notice: Notice) -> QWidget:
        action = make_action(
            self,
            self.tr("Dismiss"),
            self.tr("Dismiss this notice"),
            lambda: self._document.dismiss(notice),
            icon="close",
        )
        button = tool_button(action, self)
        action.setParent(button)
        return button


def _card(icon: str, color: str, message: str, controls: QWidget | None = None) -> QFrame:
    card = QFrame()
    card.setProperty("role", "card")
    row = QHBoxLayout(card)
    row.setContentsMargins(6, 5, 8, 5)
    row.addWidget(IconLabel(icon, color, card))
    row.addWidget(Label(message, card, wrap=True), 1)
    if controls:
        row.addWidget(controls)
    return card
