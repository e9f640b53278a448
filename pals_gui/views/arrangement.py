"""Where the docks stand: as the user left them, or as at first."""

from collections.abc import Sequence

from PySide6.QtCore import QByteArray, QObject, QSize, Qt
from PySide6.QtWidgets import (
    QMainWindow,
    QMenu,
)

from pals_gui.controller import settings
from pals_gui.views.results_dock import ResultsDock
from pals_gui.views.widgets.actions import Offers, Place, fill_menu, make_action
from pals_gui.views.widgets.dock import Dock

_Area = Qt.DockWidgetArea


class Arrangement(QObject):
    def __init__(self, window: QMainWindow, left: Sequence[Dock], right: Dock, bottom: ResultsDock) -> None:
        super().__init__(window)
        self._window, self._left, self._right, self._bottom = window, left, right, bottom
        self.docks = {dock.objectName(): dock for dock in (*left, right, bottom)}
        self.reset = make_action(
            self, self.tr("&Reset the arrangement"), self.tr("Put every panel back in its place"), self._reset
        )
        window.setCorner(Qt.Corner.BottomRightCorner, _Area.RightDockWidgetArea)

    def offers(self) -> Offers:
        toggles = [dock.toggleViewAction() for dock in self.docks.values()]
        menu = QMenu(self.tr("&Panels"), self._window)
        return {Place.VIEW: [fill_menu(menu, [*toggles, None, *self._bottom.shows, None, self.reset])]}

    def restore(self) -> None:
        window, store = self._window, settings.store()
        geometry, state = store.value("window/geometry"), store.value("window/docks")
        if not (isinstance(geometry, QByteArray) and window.restoreGeometry(geometry)):
            room = window.screen().availableGeometry().size()
            window.resize(room.boundedTo(QSize(1520, 940)))
            if window.size() == room:
                window.setWindowState(Qt.WindowState.WindowMaximized)
        self._reset()
        if isinstance(state, QByteArray):
            window.restoreState(state)
        self._bottom.turn_to(str(store.value("window/tab")))

    def remember(self) -> None:
        store = settings.store()
        store.setValue("window/geometry", self._window.saveGeometry())
        store.setValue("window/docks", self._window.saveState())
        store.setValue("window/tab", self._bottom.current)

    def _reset(self) -> None:
        window = self._window
        places = [(dock, _Area.LeftDockWidgetArea) for dock in self._left]
        places += [(self._right, _Area.RightDockWidgetArea), (self._bottom, _Area.BottomDockWidgetArea)]
        for dock, area in places:
            dock.setFloating(False)
            window.addDockWidget(area, dock)
            dock.show()
        line = window.fontMetrics().height()
        window.resizeDocks([self._left[0], self._right], [line * 14, line * 17], Qt.Orientation.Horizontal)
        bottom = max(line * 15, window.height() * 3 // 10)
        side = (window.height() - bottom - line * 6) // len(self._left)
        window.resizeDocks(
            [*self._left, self._bottom], [side] * len(self._left) + [bottom], Qt.Orientation.Vertical
        )
