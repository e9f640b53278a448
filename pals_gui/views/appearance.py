"""The choice of theme, and the list of shortcuts."""

from functools import partial

from PySide6.QtCore import QObject
from PySide6.QtGui import QActionGroup
from PySide6.QtWidgets import QMainWindow, QMenu

from pals_gui.views import style
from pals_gui.views.dialogs.shortcuts import ShortcutsDialog
from pals_gui.views.widgets.actions import Offers, Place, make_action


class AppearanceActions(QObject):
    def __init__(self, window: QMainWindow) -> None:
        super().__init__(window)
        self._menu = QMenu(self.tr("&Theme"), window)
        group = QActionGroup(self)
        self.themes = {
            name: make_action(group, text, tip, partial(style.choose, name), checked=False)
            for name, text, tip in (
                ("system", self.tr("&System"), self.tr("Be light or dark as the desktop is")),
                ("light", self.tr("&Light"), self.tr("Use the light theme")),
                ("dark", self.tr("&Dark"), self.tr("Use the dark theme")),
            )
        }
        self._menu.addActions(group.actions())
        self._menu.aboutToShow.connect(lambda: self.themes[style.chosen()].setChecked(True))
        self.shortcuts = make_action(
            self,
            self.tr("&Keyboard shortcuts"),
            self.tr("List every shortcut and gesture"),
            lambda: ShortcutsDialog(window).show(),
            icon="keyboard-outline",
            shortcut="Ctrl+/",
        )

    def offers(self) -> Offers:
        return {Place.VIEW: [self._menu], Place.HELP: [self.shortcuts]}
