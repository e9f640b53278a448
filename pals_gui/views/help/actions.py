"""The Help menu's actions. What they open is imported only then, to keep the start quick."""

from functools import cached_property
from typing import TYPE_CHECKING

from PySide6.QtCore import QObject
from PySide6.QtGui import QAction, QKeySequence
from PySide6.QtWidgets import QWidget

from pals_gui.views.widgets.actions import Offers, Place, make_action

if TYPE_CHECKING:
    from pals_gui.views.help.viewer import ManualWindow


class HelpActions(QObject):
    def __init__(self, window: QWidget) -> None:
        super().__init__(window)
        self._window = window
        self.manual = make_action(
            self,
            self.tr("&Manual"),
            self.tr("Read the manual; it needs no connection"),
            self.show_manual,
            icon="book-open-variant",
            shortcut=(QKeySequence.StandardKey.HelpContents, "F1"),
        )
        self.about = make_action(
            self, self.tr("&About PALS"), self.tr("The version, credits and licence"), self._show_about
        )
        self.about.setMenuRole(QAction.MenuRole.AboutRole)

    def offers(self) -> Offers:
        return {Place.HELP: [self.manual, self.about]}

    @cached_property
    def manual_window(self) -> "ManualWindow":
        from pals_gui.views.help.viewer import ManualWindow

        return ManualWindow(self._window)

    def show_manual(self, page: str = "") -> None:
        self.manual_window.show()
        if page:
            self.manual_window.view.open(page)
        self.manual_window.raise_()
        self.manual_window.activateWindow()

    def _show_about(self) -> None:
        from pals_gui.views.help.about import AboutDialog

        AboutDialog(self._window, lambda: self.show_manual("credits.md")).open()
