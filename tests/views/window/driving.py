"""What a user does in the window, as real events."""

from PySide6.QtCore import Qt
from PySide6.QtGui import QKeySequence
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QApplication, QPushButton

from pals_gui.model import edits
from pals_gui.model.laws import Fixed
from pals_gui.model.network import Edge, Elements, Vertex
from pals_gui.model.study import Study

BRIDGE = (("1", "2", 0.9), ("1", "3", 0.8), ("2", "4", 0.7), ("3", "4", 0.6), ("2", "3", 0.5))
PLACES = {"1": (100, 150), "2": (260, 60), "3": (260, 240), "4": (420, 150)}


def bridge():
    vertices = [Vertex(id, position=place) for id, place in PLACES.items()]
    edges = [Edge(f"e{n}", f"e{n}", a, b, Fixed(p=p)) for n, (a, b, p) in enumerate(BRIDGE, 1)]
    return edits.extend(Study(poles=("1", "4")), vertices, edges)


def select(window, *edges, vertices=()):
    window.document.select(Elements(frozenset(vertices), frozenset(edges)))


def edge(window, id):
    return window.document.study.network.edge[id]


def type_into(field, text, enter=True):
    assert field.isVisible()
    field.setFocus()
    field.selectAll()
    QTest.keyClicks(field, text) if text else QTest.keyClick(field, Qt.Key.Key_Delete)
    if enter:
        QTest.keyClick(field, Qt.Key.Key_Return)


def keys(window, sequence):
    QTest.keySequence(QApplication.focusWidget() or window, QKeySequence(sequence))


def choose(combo, text):
    combo.showPopup()
    combo.view().setCurrentIndex(combo.model().index(combo.findText(text, Qt.MatchFlag.MatchStartsWith), 0))
    QTest.keyClick(combo.view(), Qt.Key.Key_Return)


def press_button(parent, text):
    QApplication.processEvents()
    (button,) = (
        each for each in parent.findChildren(QPushButton) if each.text() == text and each.isVisible()
    )
    QTest.mouseClick(button, Qt.MouseButton.LeftButton)


def wait_for_file(qtbot, window):
    qtbot.waitUntil(lambda: not window.opener.job.running, timeout=60_000)


def shown_reliability(window):
    label = window.headline.reliability.value
    return label.text() if label.isVisible() else None
