"""Message boxes whose text stays plain."""

from collections.abc import Sequence

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QMessageBox, QWidget

Role = QMessageBox.ButtonRole


def _box(parent: QWidget | None, icon: QMessageBox.Icon, text: str) -> QMessageBox:
    box = QMessageBox(parent.window() if parent else None)
    box.setWindowTitle("PALS")
    box.setIcon(icon)
    box.setTextFormat(Qt.TextFormat.PlainText)
    box.setText(text)
    return box


def show_error(parent: QWidget | None, heading: str, message: object, details: str = "") -> None:
    """Returns at once, leaving the box open."""
    box = _box(parent, QMessageBox.Icon.Warning, f"{heading}\n\n{message}")
    box.setDetailedText(details)
    box.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
    box.open()


def ask(parent: QWidget, question: str, answers: Sequence[tuple[str, Role]]) -> int | None:
    """The place of the chosen answer, or None for the one that rejects. The first is the default."""
    box = _box(parent, QMessageBox.Icon.Question, question)
    buttons = [box.addButton(text, role) for text, role in answers]
    box.setDefaultButton(buttons[0])
    box.exec()
    chosen = next((at for at, button in enumerate(buttons) if button is box.clickedButton()), None)
    box.deleteLater()
    return None if chosen is None or answers[chosen][1] == Role.RejectRole else chosen
