"""A text field for probabilities and other numbers. A spin box would round 0.99999 to 1."""

from collections.abc import Callable

from PySide6.QtCore import QEvent, Qt, Signal
from PySide6.QtGui import QKeyEvent, QKeySequence
from PySide6.QtWidgets import QLineEdit, QWidget

from pals_gui.errors import PalsError
from pals_gui.views.widgets.text import set_role, tooltip_text


class Field(QLineEdit):
    """Calls `enter(text)` on Return or on losing focus, if the text was changed. Escape restores it.

    `enter` refuses the text by raising a PalsError or by returning the reason, as `Document.attempt` does.
    """

    refusal_changed = Signal(str)

    def __init__(
        self, name: str, enter: Callable[[str], str | None], parent: QWidget | None = None, *, tip: str = ""
    ) -> None:
        super().__init__(parent)
        self.refusal = ""
        self._enter, self._tip, self._shown = enter, tip or name, ""
        self.setAccessibleName(name)
        self.setAcceptDrops(False)  # a file dropped here is meant for the window
        self.setToolTip(tooltip_text(self._tip))
        self.editingFinished.connect(self.commit)

    def show_value(self, text: str, placeholder: str = "") -> None:
        """Follow the model, but leave alone what the user is in the middle of typing."""
        self._shown = text
        self.setPlaceholderText(placeholder)
        if not self.isModified():
            self.restore()

    def restore(self) -> None:
        if self.text() != self._shown:
            self.setText(self._shown)
            if not self.hasFocus():
                self.setCursorPosition(0)
        self.setModified(False)
        self._set_refusal("")

    def commit(self) -> None:
        if not self.isModified():
            return
        self.setModified(False)
        try:
            refusal = self._enter(self.text()) or ""
        except PalsError as error:
            refusal = str(error)
        self._set_refusal(refusal)

    def event(self, event: QEvent) -> bool:
        if event.type() == QEvent.Type.ShortcutOverride and self._cancels(event):
            event.accept()
            return True
        if asks_for_history(event) and not self.isModified():
            return False  # with nothing typed, Undo and Redo belong to the document
        return super().event(event)

    def keyPressEvent(self, event: QKeyEvent) -> None:
        if self._cancels(event):
            self.restore()
        else:
            super().keyPressEvent(event)

    def _cancels(self, event: QEvent) -> bool:
        escape = isinstance(event, QKeyEvent) and event.key() == Qt.Key.Key_Escape
        return escape and (self.isModified() or bool(self.refusal))

    def _set_refusal(self, refusal: str) -> None:
        if refusal != self.refusal:
            self.refusal = refusal
            set_role(self, "refused" if refusal else "")
            self.setToolTip(tooltip_text(refusal or self._tip))
            self.refusal_changed.emit(refusal)


def asks_for_history(event: QEvent) -> bool:
    """Whether Qt is asking a text widget if it wants the Undo or Redo key for itself."""
    keys = (QKeySequence.StandardKey.Undo, QKeySequence.StandardKey.Redo)
    offered = event.type() == QEvent.Type.ShortcutOverride
    return offered and isinstance(event, QKeyEvent) and any(map(event.matches, keys))
