"""Users' text stays text: Qt would read `<b>` as markup in labels and tooltips, and `&` as a key in menus."""

import html

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QLabel, QWidget


class Label(QLabel):
    """Plain text. Its role picks a style: heading, title, figure, muted, good, warning or bad."""

    def __init__(
        self, text: str = "", parent: QWidget | None = None, *, role: str = "", wrap: bool = False
    ) -> None:
        super().__init__(parent)
        self.setTextFormat(Qt.TextFormat.PlainText)
        self.setWordWrap(wrap)
        self.setProperty("role", role)
        self.setText(text)


def set_role(widget: QWidget, role: str) -> None:
    """Change which rule of the style sheet applies."""
    if widget.property("role") != role:
        widget.setProperty("role", role)
        widget.style().unpolish(widget)
        widget.style().polish(widget)
        widget.update()


def tooltip_text(text: str) -> str:
    wrapping = "pre-wrap" if max(map(len, text.split("\n"))) > 70 else "pre"
    return f"<p style='white-space:{wrapping}'>{html.escape(text)}</p>" if text else ""


def menu_text(text: str) -> str:
    """For menus, buttons and tabs."""
    return text.replace("&", "&&")
