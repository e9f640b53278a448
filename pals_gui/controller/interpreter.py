"""Keeps Python's own machinery from stalling the window while workers run."""

import gc
import sys

from PySide6.QtCore import QObject, QTimer

_SWITCH_SECONDS = 0.0002
"""The window gives up the interpreter at each call into Qt, and waits this long to get it back."""
_COLLECT_EVERY_MS = 100
_YOUNG_OBJECTS = 2000
_YOUNG_BEFORE_FULL = 50
_MOST_OLD_OBJECTS = 60_000
"""A full collection of more would take over a frame."""


class Collector(QObject):
    """Collects garbage on the window's thread only: on a worker, a collection could destroy a Qt object.

    What was imported, and what would make a full collection slow, is frozen so that none walks it.
    A frozen object is still freed when nothing refers to it.
    """

    def __init__(self, parent: QObject) -> None:
        super().__init__(parent)
        self._modules = 0
        self._young_collections = 0
        timer = QTimer(self, interval=_COLLECT_EVERY_MS)
        timer.timeout.connect(self._collect)
        timer.start()

    def _collect(self) -> None:
        if len(sys.modules) != self._modules:
            self._modules = len(sys.modules)
            gc.freeze()
        elif gc.get_count()[0] > _YOUNG_OBJECTS:
            self._young_collections += 1
            gc.collect(1)
            if self._young_collections % _YOUNG_BEFORE_FULL == 0:
                self._collect_old()

    @staticmethod
    def _collect_old() -> None:
        if len(gc.get_objects(2)) > _MOST_OLD_OBJECTS:
            gc.freeze()
        else:
            gc.collect()


def tune(parent: QObject) -> None:
    sys.setswitchinterval(_SWITCH_SECONDS)
    gc.disable()
    Collector(parent)
