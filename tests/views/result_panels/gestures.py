"""What a user does to a page, with real mouse and key events."""

from PySide6.QtCore import QPoint, Qt
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QToolButton

LEFT = Qt.MouseButton.LeftButton


def settle(qtbot, page):
    qtbot.waitUntil(lambda: page.settled, timeout=180_000)
    return page


def click(widget):
    QTest.mouseClick(widget, LEFT)


def click_action(parent, action):
    click(next(button for button in parent.findChildren(QToolButton) if button.defaultAction() is action))


def texts(table):
    return [[column.shown(row) for column in table.cells.columns] for row in table.cells.rows]


def _cell(table, start, column):
    """The rectangle of a cell in the row whose first cell starts with this word or is this text."""
    row = next(at for at, cells in enumerate(texts(table)) if start in (cells[0], cells[0].split()[0]))
    index = table.cells.index(row, column)
    table.scrollTo(index)
    return table.visualRect(index)


def click_row(table, start, column=0):
    QTest.mouseClick(table.viewport(), LEFT, pos=_cell(table, start, column).center())


def tick(table, start):
    cell = _cell(table, start, 0)
    QTest.mouseClick(table.viewport(), LEFT, pos=QPoint(cell.left() + 9, cell.center().y()))


def click_header(table, title):
    header, at = table.horizontalHeader(), [column.title for column in table.cells.columns].index(title)
    QTest.mouseClick(header.viewport(), LEFT, pos=QPoint(header.sectionViewportPosition(at) + 20, 8))


def click_bar(plot, name):
    at = [category.name for category in plot.chart.categories].index(name)
    QTest.mouseClick(plot.figure.viewport(), LEFT, pos=plot.figure.line_at(at).center())


def enter(field, text):
    field.selectAll()
    QTest.keyClick(field, Qt.Key.Key_Delete)
    QTest.keyClicks(field, text)
    QTest.keyClick(field, Qt.Key.Key_Return)


def choose(box, key):
    steps = box.findData(key) - box.currentIndex()
    for _ in range(abs(steps)):
        QTest.keyClick(box, Qt.Key.Key_Down if steps > 0 else Qt.Key.Key_Up)
    assert box.currentData() == key
