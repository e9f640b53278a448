"""Undo and Redo."""

from collections.abc import Callable

from PySide6.QtCore import QObject
from PySide6.QtGui import QAction, QKeySequence

from pals_gui.controller.document import Document
from pals_gui.views.widgets.actions import Offers, Place, make_action
from pals_gui.views.widgets.text import menu_text


class HistoryActions(QObject):
    """Not the stack's own actions, which would read a user's `&` in a step's name as a menu key."""

    def __init__(self, document: Document, parent: QObject) -> None:
        super().__init__(parent)
        self._document = document
        stack, keys = document.undo_stack, QKeySequence.StandardKey
        self.undo = self._action(
            self.tr("Undo"), self.tr("Undo the last edit"), stack.undo, "undo", [keys.Undo]
        )
        self.redo = self._action(
            self.tr("Redo"),
            self.tr("Redo what was undone"),
            stack.redo,
            "redo",
            [keys.Redo, "Ctrl+Shift+Z", "Ctrl+Y"],
        )
        document.history_changed.connect(self._refresh)
        self._refresh()

    def offers(self) -> Offers:
        return {Place.EDIT: [self.undo, self.redo], Place.TOOLS: [self.undo, self.redo]}

    def _action(
        self,
        text: str,
        tip: str,
        step: Callable[[], None],
        icon: str,
        keys: list[QKeySequence.StandardKey | str],
    ) -> QAction:
        def run() -> None:
            self._document.commit_requested.emit()
            step()

        action = make_action(self, text, tip, run, icon=icon, shortcut=keys)
        action.setIconText(text)
        action.setPriority(QAction.Priority.LowPriority)  # on the toolbar, the icon alone
        return action

    def _refresh(self) -> None:
        stack = self._document.undo_stack
        for action, text, step, possible in (
            (self.undo, self.tr("&Undo"), stack.undoText(), stack.canUndo()),
            (self.redo, self.tr("&Redo"), stack.redoText(), stack.canRedo()),
        ):
            action.setText(f"{text}: {menu_text(step)}" if step else text)
            action.setEnabled(possible)
