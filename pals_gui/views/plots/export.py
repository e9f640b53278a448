"""A chart as a picture or a file. It needs a QApplication and its thread, but no window."""

from pathlib import Path

from PySide6.QtCore import QBuffer, QCoreApplication, QRect, QRectF, QSize
from PySide6.QtGui import QImage, QPainter, QResizeEvent
from PySide6.QtSvg import QSvgGenerator
from shiboken6 import delete

from pals_gui.formats.atomic import write_atomically
from pals_gui.formats.sheets import write_sheets
from pals_gui.views import theme
from pals_gui.views.plots.chart import Chart
from pals_gui.views.plots.figure import Figure

SIZE = QSize(760, 300)


def draw_chart(painter: QPainter, rect: QRect | QRectF, chart: Chart, size: QSize = SIZE) -> None:
    """Laid out at `size`, in the light colours that suit paper, and scaled into `rect`."""
    scale = min(rect.width() / size.width(), rect.height() / size.height())
    figure = Figure(pen_scale=scale * painter.deviceTransform().m11())
    try:
        figure.resize(size)
        figure.resizeEvent(QResizeEvent(size, size))  # a hidden widget is sent none
        figure.draw(chart, theme.LIGHT)
        figure.scene().prepareForPaint()
        painter.fillRect(rect, theme.LIGHT.surface)
        figure.scene().render(painter, QRectF(rect), QRectF(0, 0, size.width(), size.height()))
    finally:
        delete(figure)


def chart_image(chart: Chart, size: QSize = SIZE, scale: int = 2) -> QImage:
    image = QImage(size * scale, QImage.Format.Format_RGB32)
    with QPainter(image) as painter:
        draw_chart(painter, image.rect(), chart, size)
    return image


def chart_svg(chart: Chart, size: QSize = SIZE) -> bytes:
    """Through Qt's generator, because pyqtgraph's own exporter crashes with some versions of PySide6."""
    buffer, generator = QBuffer(), QSvgGenerator()
    whole = QRect(0, 0, size.width(), size.height())
    generator.setOutputDevice(buffer)
    generator.setResolution(round(QImage(1, 1, QImage.Format.Format_RGB32).logicalDpiX()))
    generator.setSize(size)
    generator.setViewBox(whole)
    generator.setTitle(chart.title)
    with QPainter(generator) as painter:
        draw_chart(painter, whole, chart, size)
    return bytes(buffer.data().data())


def write_chart(chart: Chart, path: Path, size: QSize = SIZE) -> None:
    """PNG, SVG, or else the data as CSV or XLSX, by the extension."""
    if path.suffix.lower() == ".svg":
        write_atomically(path, chart_svg(chart, size))
    elif path.suffix.lower() == ".png":
        buffer = QBuffer()
        chart_image(chart, size).save(buffer, "PNG")  # type: ignore[call-overload]
        write_atomically(path, bytes(buffer.data().data()))
    else:
        write_sheets(path, {QCoreApplication.translate("Chart", "Data"): chart.rows()})
