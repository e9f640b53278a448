"""The question: which vertices are poles, in what order, and what counts as success."""

from msgspec.structs import replace
from PySide6.QtCore import Qt
from PySide6.QtWidgets import QCheckBox, QHBoxLayout, QListWidget, QVBoxLayout, QWidget

from pals_gui.controller import question
from pals_gui.controller.document import Document
from pals_gui.errors import InputError
from pals_gui.model import edits
from pals_gui.model.network import Elements
from pals_gui.model.study import Study
from pals_gui.views.panels.inspector.form import Choice, Form
from pals_gui.views.widgets.actions import make_action, tool_button

_MOST_ROWS_SHOWN = 6


class PolesEditor(Form):
    def __init__(self, document: Document, parent: QWidget) -> None:
        super().__init__(parent)
        self._document = document
        self._listed: list[str] | None = None
        self.all_terminal = QCheckBox(self.tr("Every vertex is a pole"), self)
        self.all_terminal.setToolTip(self.tr("All-terminal reliability: the whole network stays joined"))
        self.all_terminal.clicked.connect(lambda on: question.set_all_terminal(document, on))
        self.rows.addRow(self.all_terminal)
        self._order = QWidget(self)
        self.list = QListWidget(self._order)
        self.list.setAccessibleName(self.tr("Poles in order"))
        self.list.setProperty("role", "card")
        self.list.setHorizontalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOff)
        self.list.itemClicked.connect(self._reveal)
        self.list.currentRowChanged.connect(self._enable)
        self.up = make_action(
            self, self.tr("Earlier"), self.tr("Move the pole up"), lambda: self._move(-1), icon="chevron-up"
        )
        self.down = make_action(
            self, self.tr("Later"), self.tr("Move the pole down"), lambda: self._move(1), icon="chevron-down"
        )
        self.remove = make_action(
            self, self.tr("Unmark"), self.tr("Unmark the pole"), self._remove, icon="close"
        )
        row, buttons = QHBoxLayout(self._order), QVBoxLayout()
        row.setContentsMargins(0, 0, 0, 0)
        row.setSpacing(2)
        buttons.setSpacing(0)
        for action in (self.up, self.down, self.remove):
            buttons.addWidget(tool_button(action, self._order))
        row.addWidget(self.list)
        row.addLayout(buttons)
        self.rows.addRow(self._order)
        self.new = self.add_field(self.tr("Add a pole"), self._add, self.tr("A vertex's name or id"))
        self.events = Choice(self)
        self.events.activated.connect(lambda: question.set_event(document, self.events.currentData()))
        self.add(self.tr("Success"), self.events)

    def refresh(self) -> None:
        study = self._document.study
        self.all_terminal.setChecked(study.all_terminal)
        self.show_row(self._order, bool(study.poles) and not study.all_terminal)
        self.show_row(self.new, not study.all_terminal)
        self.new.show_value("", self.tr("vertex name"))
        listed = [self._line(study, at) for at in range(len(study.poles))]
        if listed != self._listed:
            self._listed, current = listed, self.list.currentRow()
            self.list.clear()
            self.list.addItems(listed)
            self.list.setCurrentRow(min(current, len(listed) - 1))
            rows = min(max(len(listed), 4), _MOST_ROWS_SHOWN)
            self.list.setFixedHeight(rows * max(self.list.sizeHintForRow(0), 18) + 8)
            self._enable()
        self.show_row(self.events, study.has_vector)
        self.events.clear()
        for event, meaning in question.events(study).items():
            self.events.addItem(meaning, event)
        self.events.setCurrentIndex(self.events.findData(study.event))

    def _line(self, study: Study, at: int) -> str:
        vertex = study.network.vertex.get(study.poles[at])
        label = vertex.label if vertex else self.tr("{0} (absent)").format(study.poles[at])
        side = (
            (self.tr("Input") if at < 2 else self.tr("Output")) if len(study.poles) == 4 else self.tr("Pole")
        )
        return f"{side} {at + 1}:  {label}"

    def _enable(self) -> None:
        row = self.list.currentRow()
        self.up.setEnabled(row > 0)
        self.down.setEnabled(0 <= row < self.list.count() - 1)
        self.remove.setEnabled(row >= 0)

    def _reveal(self) -> None:
        self._document.reveal(Elements(frozenset({self._document.study.poles[self.list.currentRow()]})))

    def _move(self, step: int) -> None:
        study, row = self._document.study, self.list.currentRow()
        poles = list(study.poles)
        poles.insert(row + step, poles.pop(row))
        self._document.edit(self.tr("Reorder poles"), replace(study, poles=tuple(poles)))
        self.list.setCurrentRow(row + step)

    def _remove(self) -> None:
        study = self._document.study
        self._document.edit(
            self.tr("Unmark pole"), edits.toggle_pole(study, study.poles[self.list.currentRow()])
        )

    def _add(self, text: str) -> str:
        def marked(study: Study) -> Study:
            vertex = study.network.find_vertex(text.strip())
            if vertex.id in study.poles:
                raise InputError(self.tr("{0} is a pole already. Name another vertex.").format(vertex.label))
            return edits.toggle_pole(study, vertex.id)

        return self._document.attempt(self.tr("Mark pole"), marked) if text.strip() else ""
