"""The painted picture of the diagram, kept so that hover and gestures need not paint it again."""

import math
import time
from typing import NamedTuple

from PySide6.QtGui import QColor, QPainter, QPixmap

from pals_gui.views.canvas.painting import paint_grid, paint_network
from pals_gui.views.canvas.projection import Projection
from pals_gui.views.canvas.strokes import Steps
from pals_gui.views.theme import Colors

_SECONDS_PER_TURN = 0.04


class Subject(NamedTuple):
    view: Projection
    colors: Colors
    grid: bool
    pixel_ratio: float


class Frames:
    """A frame that takes long is painted over several turns. Meanwhile the last whole one is shown, shifted and scaled."""

    def __init__(self) -> None:
        self._whole: tuple[Subject, QPixmap] | None = None
        self._begun: tuple[Subject, QPixmap, Steps] | None = None

    def forget(self) -> None:
        self._whole = self._begun = None

    def paint(self, painter: QPainter, subject: Subject) -> bool:
        """Returns whether the frame is complete. If not, call again."""
        complete = (self._whole is not None and self._whole[0] == subject) or self._advance(subject)
        shown = self._whole or self._begun
        assert shown is not None
        then, now = shown[0].view.viewport, subject.view.viewport
        painter.save()
        if not complete:
            painter.fillRect(painter.window(), subject.colors.canvas)
            corner = now.to_pixel(then.to_point(0j))
            painter.translate(corner.real, corner.imag)
            painter.scale(now.scale / then.scale, now.scale / then.scale)
        painter.drawPixmap(0, 0, shown[1] if self._whole else shown[1].copy())
        painter.restore()
        return complete

    def _advance(self, subject: Subject) -> bool:
        deadline = time.thread_time() + _SECONDS_PER_TURN
        if self._begun is None or self._begun[0] != subject:
            size = subject.view.size * subject.pixel_ratio
            pixmap = QPixmap(max(math.ceil(size.real), 1), max(math.ceil(size.imag), 1))
            pixmap.setDevicePixelRatio(subject.pixel_ratio)
            self._begun = (subject, pixmap, _painting(pixmap, subject))
        for _ in self._begun[2]:
            if time.thread_time() > deadline:
                return False
        self._whole, self._begun = self._begun[:2], None
        return True


def _painting(pixmap: QPixmap, subject: Subject) -> Steps:
    pixmap.fill(QColor(subject.colors.canvas))
    with QPainter(pixmap) as painter:
        if subject.grid:
            yield from paint_grid(painter, subject.view, subject.colors)
        yield from paint_network(painter, subject.view, subject.colors)
