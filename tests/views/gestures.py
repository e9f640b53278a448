"""Real mouse and key events for the canvas. A place is a pixel: an (x, y) pair or a complex number."""

import numpy as np
from PySide6.QtCore import QPoint, QPointF, Qt
from PySide6.QtGui import QContextMenuEvent, QMouseEvent, QWheelEvent
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QApplication

LEFT, MIDDLE = Qt.MouseButton.LeftButton, Qt.MouseButton.MiddleButton
PLAIN = Qt.KeyboardModifier.NoModifier


def _point(place):
    x, y = (place.real, place.imag) if isinstance(place, complex) else place
    return QPoint(round(x), round(y))


def vertex_at(canvas, id):
    return complex(canvas.view.centres[canvas.view.diagram.geometry.wiring.vertex_place[id]])


def edge_at(canvas, id):
    """The middle of the edge."""
    return complex(canvas.view.along(np.array([canvas.view.diagram.geometry.wiring.edge_place[id]]), 0.5)[0])


def settle(qtbot, canvas):
    """Wait until every vertex has a place and the frame is painted."""
    qtbot.waitUntil(
        lambda: not (canvas.scene.waiting or canvas.arranging.job.running) and canvas.is_painted,
        timeout=60_000,
    )


def move(canvas, place, button=Qt.MouseButton.NoButton, modifiers=PLAIN):
    """QTest's own mouseMove would drop the modifiers."""
    at = QPointF(_point(place))
    kind, none = QMouseEvent.Type.MouseMove, Qt.MouseButton.NoButton
    QApplication.sendEvent(canvas, QMouseEvent(kind, at, canvas.mapToGlobal(at), none, button, modifiers))


def press(canvas, place, button=LEFT, modifiers=PLAIN):
    canvas.setFocus()
    QTest.mousePress(canvas, button, modifiers, _point(place))


def release(canvas, place, button=LEFT, modifiers=PLAIN):
    QTest.mouseRelease(canvas, button, modifiers, _point(place))


def click(canvas, place, modifiers=PLAIN):
    press(canvas, place, LEFT, modifiers)
    release(canvas, place, LEFT, modifiers)


def double_click(canvas, place):
    click(canvas, place)
    QTest.mouseDClick(canvas, LEFT, PLAIN, _point(place))
    release(canvas, place)


def drag(canvas, start, end, button=LEFT, modifiers=PLAIN):
    first, last = _point(start), _point(end)
    press(canvas, start, button, modifiers)
    for step in range(1, 5):
        between = first + (last - first) * (step / 4)
        move(canvas, (between.x(), between.y()), button, modifiers)
    release(canvas, end, button, modifiers)


def wheel(canvas, place, notches):
    at, phase = QPointF(_point(place)), Qt.ScrollPhase.NoScrollPhase
    turn = QPoint(0, 120 * notches)
    event = QWheelEvent(
        at, canvas.mapToGlobal(at), QPoint(), turn, Qt.MouseButton.NoButton, PLAIN, phase, False
    )
    QApplication.sendEvent(canvas, event)


def choose(canvas, place, *titles):
    """Open the context menu there, and choose an entry, through its submenus."""
    at = _point(place)
    QApplication.sendEvent(
        canvas, QContextMenuEvent(QContextMenuEvent.Reason.Mouse, at, canvas.mapToGlobal(at))
    )
    menu = QApplication.activePopupWidget()
    for title in titles:
        action = next(action for action in menu.actions() if action.text().replace("&", "") == title)
        assert action.isEnabled(), title
        menu.setActiveAction(action)  # which opens a submenu
        if title is titles[-1]:
            QTest.keyClick(menu, Qt.Key.Key_Return)
        menu = QApplication.activePopupWidget()


def type_in_place(canvas, place, text):
    """Double-click an edge or a vertex, replace its text and press Return."""
    double_click(canvas, place)
    field = canvas.editor.field
    assert field.isVisible()
    field.selectAll()
    QTest.keyClicks(field, text) if text else QTest.keyClick(field, Qt.Key.Key_Delete)
    QTest.keyClick(field, Qt.Key.Key_Return)
