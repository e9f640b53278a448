"""A report's diagram and plots, drawn by the code that draws them in the window."""

import numpy as np
from PySide6.QtCore import QBuffer, QRect, QRectF, QSize
from PySide6.QtGui import QImage, QPainter
from PySide6.QtSvg import QSvgGenerator

from pals_gui.views.canvas.colouring import by_importance
from pals_gui.views.canvas.export import draw_diagram
from pals_gui.views.plots.export import draw_chart
from pals_gui.views.report.content import Picture, Plot

_PLOT = QSize(800, 290)


def size(picture: Picture) -> QSize:
    """In a screen's pixels. A larger network gets more of them, and so finer print."""
    if isinstance(picture, Plot):
        return _PLOT
    network = picture.study.network
    across, down = np.ptp([vertex.position or (0, 0) for vertex in network.vertices], axis=0)
    width = 760 if len(network.edges) <= 20 else 1100
    tallest = 0.45 if len(network.edges) <= 20 else 0.72
    return QSize(width, round(min(0.85 * width * down / max(across, 1) + 140, tallest * width)))


def draw(painter: QPainter, rect: QRectF, picture: Picture) -> None:
    whole = size(picture)
    if isinstance(picture, Plot):
        draw_chart(painter, rect, picture.chart, whole)
        return
    painter.save()
    painter.translate(rect.topLeft())
    painter.scale(rect.width() / whole.width(), rect.width() / whole.width())
    draw_diagram(
        painter,
        QRectF(0, 0, whole.width(), whole.height()),
        picture.study,
        colouring=by_importance(picture.ranking) if picture.ranking else None,
        scenario_of=picture.scenario_of,
    )
    painter.restore()


def svg(picture: Picture) -> bytes:
    buffer, generator, whole = QBuffer(), QSvgGenerator(), size(picture)
    generator.setOutputDevice(buffer)
    generator.setResolution(96)
    generator.setSize(whole)
    generator.setViewBox(QRect(0, 0, whole.width(), whole.height()))
    with QPainter(generator) as painter:
        draw(painter, generator.viewBoxF(), picture)
    return bytes(buffer.data().data())


def png(picture: Picture) -> bytes:
    """At twice its size, to stay sharp on a dense screen."""
    buffer, image = QBuffer(), QImage(size(picture) * 2, QImage.Format.Format_RGB32)
    with QPainter(image) as painter:
        draw(painter, QRectF(image.rect()), picture)
    image.save(buffer, "PNG")  # type: ignore[call-overload]
    return bytes(buffer.data().data())
