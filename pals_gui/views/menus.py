"""Puts what the parts offer into the menu bar and the toolbar."""

from collections.abc import Iterator, Sequence

from PySide6.QtCore import QCoreApplication, QSize, Qt
from PySide6.QtGui import QAction
from PySide6.QtWidgets import QMainWindow, QMenu, QToolBar, QToolButton, QWidget

from pals_gui.views.widgets.actions import Entry, Offers, Place, fill_menu

_TITLES = {
    Place.FILE: "&File",
    Place.EDIT: "&Edit",
    Place.VIEW: "&View",
    Place.NETWORK: "&Network",
    Place.ANALYSIS: "&Analysis",
    Place.HELP: "&Help",
}


def entries(offers: Sequence[Offers], place: Place) -> Iterator[Entry]:
    """Each part's entries, with a separator between parts. A widget, which may be empty, gets none."""
    for at, group in enumerate(offer[place] for offer in offers if offer.get(place)):
        yield from [None, *group] if at and isinstance(group[0], QAction | QMenu) else group


def fill_menu_bar(window: QMainWindow, offers: Sequence[Offers]) -> dict[Place, QMenu]:
    menus = {
        place: QMenu(QCoreApplication.translate("Menus", title), window) for place, title in _TITLES.items()
    }
    for place, menu in menus.items():
        window.menuBar().addMenu(fill_menu(menu, list(entries(offers, place))))
    return menus


def make_toolbar(window: QMainWindow, offers: Sequence[Offers]) -> QToolBar:
    toolbar = QToolBar(QCoreApplication.translate("Menus", "Toolbar"), window)
    toolbar.setObjectName("toolbar")
    toolbar.setMovable(False)
    toolbar.toggleViewAction().setVisible(False)
    toolbar.setIconSize(QSize(20, 20))
    toolbar.setToolButtonStyle(Qt.ToolButtonStyle.ToolButtonTextBesideIcon)
    for entry in [*entries(offers, Place.TOOLS), None, *entries(offers, Place.TOOLBAR)]:
        if isinstance(entry, QMenu):
            toolbar.addAction(entry.menuAction())
            if isinstance(button := toolbar.widgetForAction(entry.menuAction()), QToolButton):
                button.setPopupMode(QToolButton.ToolButtonPopupMode.InstantPopup)
        elif isinstance(entry, QAction):
            toolbar.addAction(entry)
        elif isinstance(entry, QWidget):
            toolbar.addWidget(entry)
        else:
            toolbar.addSeparator()
    window.addToolBar(toolbar)
    return toolbar
