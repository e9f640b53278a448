"""A real editor for the tests to kill or close. It does what its argument says."""

import sys
import threading

from msgspec.structs import replace
from PySide6.QtCore import QTimer

from pals_gui.controller.jobs import Job
from pals_gui.views import app
from pals_gui.views.window import Window


def edit(window):
    for title, each in (("first", window), ("second", window.new_window())):
        each.document.edit_project("Title", replace(each.document.project, title=title))


def close_while_busy(window):
    Job(window, "Deaf to Stop").start(lambda _: threading.Event().wait())
    QTimer.singleShot(50, window.close)


def start(_):
    window = Window()
    window.show()
    QTimer.singleShot(0, lambda: globals()[sys.argv[1]](window))


if __name__ == "__main__":
    app.start = start
    sys.exit(app.run())
