"""The docks around the canvas, and their remembered arrangement."""

from collections.abc import Sequence
from functools import partial

from PySide6.QtCore import QByteArray, QObject, QSize, Qt
from PySide6.QtGui import QAction
from PySide6.QtWidgets import (
    QDockWidget,
    QFrame,
    QHBoxLayout,
    QMainWindow,
    QMenu,
    QStackedWidget,
    QTabBar,
    QVBoxLayout,
    QWidget,
)

from pals_gui.controller import settings
from pals_gui.views import theme
from pals_gui.views.widgets.actions import Offers, Place, fill_menu, make_action, tool_button
from pals_gui.views.widgets.text import Label

_Area = Qt.DockWidgetArea


class Dock(QDockWidget):
    """Its bar holds the title or the tabs, and a few buttons. A drag on the bar moves the dock."""

    def __init__(
        self,
        name: str,
        title: str,
        content: QWidget,
        window: QMainWindow,
        *,
        buttons: Sequence[QAction] = (),
        tabs: QTabBar | None = None,
    ) -> None:
        super().__init__(title, window)
        self.setObjectName(name)
        self.toggleViewAction().setStatusTip(self.tr("Show or hide this panel"))
        bar, page = QFrame(self), QFrame(self)
        bar.setProperty("role", "bar")
        bar.setFixedHeight(self.fontMetrics().height() + 15)
        page.setProperty("role", "panel")
        row = QHBoxLayout(bar)
        row.setContentsMargins(0 if tabs else 12, 0, 4, 0)
        row.setSpacing(0)
        row.addWidget(tabs or Label(title, bar, role="heading"))
        row.addStretch()
        hide = make_action(
            self, self.tr("Hide"), self.tr("Hide this panel. View › Panels brings it back."), self.close
        )
        hide.setIcon(theme.icon("close", "muted"))
        for action in (*buttons, hide):
            row.addWidget(button := tool_button(action, bar))
            button.setIconSize(QSize(15, 15))
        column = QVBoxLayout(page)
        column.setContentsMargins(0, 0, 0, 0)
        column.addWidget(content)
        self.setTitleBarWidget(bar)
        self.setWidget(page)


class TabbedDock(Dock):
    def __init__(self, name: str, title: str, window: QMainWindow) -> None:
        tabs, stack = QTabBar(window), QStackedWidget(window)
        super().__init__(name, title, stack, window, tabs=tabs)
        self.tabs, self._stack = tabs, stack
        self.panels: dict[str, QWidget] = {}
        self.shows: list[QAction] = []
        tabs.setAccessibleName(title)
        tabs.setExpanding(False)
        tabs.currentChanged.connect(stack.setCurrentIndex)
        stack.setMinimumSize(240, 120)

    @property
    def current(self) -> str:
        return list(self.panels)[self.tabs.currentIndex()]

    def add(self, name: str, title: str, tip: str, panel: QWidget) -> None:
        self.panels[name] = panel
        self._stack.addWidget(panel)
        self.tabs.setTabToolTip(self.tabs.addTab(title), tip)
        keys = f"Alt+{len(self.panels)}"
        self.shows.append(make_action(self, title, tip, partial(self.bring_up, name), shortcut=keys))

    def turn_to(self, name: str) -> None:
        if name in self.panels:
            self.tabs.setCurrentIndex(list(self.panels).index(name))

    def bring_up(self, name: str) -> None:
        self.turn_to(name)
        self.show()
        self.raise_()

    def show_count(self, name: str, count: int) -> None:
        at = list(self.panels).index(name)
        title = self.shows[at].text() + (f" ({count})" if count else "")
        if title != self.tabs.tabText(at):
            self.tabs.setTabText(at, title)


class Arrangement(QObject):
    def __init__(self, window: QMainWindow, left: Sequence[Dock], right: Dock, bottom: TabbedDock) -> None:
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
