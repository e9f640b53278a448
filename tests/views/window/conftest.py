import pytest
from PySide6.QtCore import QTimer
from PySide6.QtWidgets import QApplication, QFileDialog, QMessageBox

from pals_gui.controller import settings
from pals_gui.model.project import Project
from pals_gui.views.window import Window
from tests.views.window.driving import bridge


class User:
    """Answers each message box with the next of `answers`, and each file dialog with the next of `paths`."""

    def __init__(self):
        self.answers, self.paths, self.asked, self.unexpected = [], [], [], []

    def look(self):
        box = QApplication.activeModalWidget()
        if isinstance(box, QMessageBox):
            self.asked.append(box.text())
            if self.answers:
                wanted = self.answers.pop(0)
                next(button for button in box.buttons() if button.text().replace("&", "") == wanted).click()
            else:
                self.unexpected.append(box.text())
                box.close()

    def pick(self, *_):
        return str(self.paths.pop(0)), ""


@pytest.fixture
def user(qapp, monkeypatch):
    user, timer = User(), QTimer(qapp, interval=5)
    timer.timeout.connect(user.look)
    timer.start()
    monkeypatch.setattr(QFileDialog, "getSaveFileName", user.pick)
    monkeypatch.setattr(QFileDialog, "getOpenFileName", user.pick)
    yield user
    for window in Window.all.copy():
        window.document.commit_requested.emit()
        window.document.undo_stack.setClean()
        window.close()
    timer.stop()
    timer.deleteLater()
    assert not user.unexpected and not user.answers


@pytest.fixture
def window(qtbot, user):
    """A real, active window with an empty document."""
    settings.store().setValue("window/tab", "problems")  # the quickest to build
    window = Window()
    window.resize(1366, 768)
    with qtbot.waitActive(window):
        window.show()
        window.activateWindow()
    return window


@pytest.fixture
def solved(window, answer):
    """The window with the bridge, solved."""
    window.document.load(Project(bridge()))
    answer(window.results.reliability)
    return window
