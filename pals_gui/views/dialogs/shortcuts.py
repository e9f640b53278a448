"""The list of shortcuts. It is read from the menus, so it cannot go out of date."""

from collections.abc import Iterator
from operator import itemgetter

from PySide6.QtCore import Qt
from PySide6.QtGui import QAction, QKeySequence
from PySide6.QtWidgets import QDialog, QDialogButtonBox, QLineEdit, QMainWindow, QMenu, QVBoxLayout

from pals_gui.views.widgets.table import Table
from pals_gui.views.widgets.table_model import Column

_GESTURES = (
    ("Zoom about the pointer", "Wheel, or pinch"),
    ("Pan", "Middle button, or Space and drag"),
    ("Add to the selection", "Shift and click"),
    ("Nudge the selection", "Arrows"),
    ("Edit a value or a name in place", "Double click"),
    ("Type a value into the selected edges", "Any digit, or Return"),
    ("Draw or move without snapping", "Alt and drag"),
    ("Cancel a gesture, or what was typed", "Esc"),
)


class ShortcutsDialog(QDialog):
    def __init__(self, window: QMainWindow) -> None:
        super().__init__(window)
        self.setWindowTitle(self.tr("Keyboard shortcuts"))
        self.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
        self._rows = [(self.tr("Canvas"), self.tr(what), self.tr(how)) for what, how in _GESTURES]
        menus = {menu.menuAction(): menu for menu in window.findChildren(QMenu)}
        for top in window.menuBar().actions():
            self._rows += [(top.iconText(), *found) for found in _shortcuts(top, menus)]
        search = QLineEdit(self, placeholderText=self.tr("Search"), clearButtonEnabled=True)
        search.setAccessibleName(self.tr("Search"))
        search.textChanged.connect(self._filter)
        titles = (self.tr("Where"), self.tr("What"), self.tr("Keys"))
        columns = [Column(title, itemgetter(at), numeric=False) for at, title in enumerate(titles)]
        self.table = Table(self.tr("Shortcuts"), columns, self)
        self.table.horizontalHeader().setStretchLastSection(True)
        buttons = QDialogButtonBox(QDialogButtonBox.StandardButton.Close, self)
        buttons.rejected.connect(self.reject)
        column = QVBoxLayout(self)
        for widget in (search, self.table, buttons):
            column.addWidget(widget)
        self._filter("")
        self.resize(640, 560)

    def _filter(self, text: str) -> None:
        self.table.set_rows([row for row in self._rows if text.casefold() in " ".join(row).casefold()])


def _shortcuts(action: QAction, menus: dict[QAction, QMenu]) -> Iterator[tuple[str, str]]:
    if not action.shortcut().isEmpty():
        yield action.iconText(), action.shortcut().toString(QKeySequence.SequenceFormat.NativeText)
    for inner in menus[action].actions() if action in menus else ():
        yield from _shortcuts(inner, menus)
