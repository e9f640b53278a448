"""The small controls above a page's table. Each has a name for screen readers and a tooltip."""

from collections.abc import Callable, Mapping

from PySide6.QtWidgets import QComboBox, QPushButton, QSpinBox, QWidget

from pals_gui.views.widgets.text import tooltip_text


def choice(
    parent: QWidget, name: str, chosen: Callable[[], object], options: Mapping[str, str] = {}
) -> QComboBox:
    box = QComboBox(parent)
    box.setAccessibleName(name)
    box.setToolTip(tooltip_text(name))
    box.setSizeAdjustPolicy(QComboBox.SizeAdjustPolicy.AdjustToContents)
    offer(box, options)
    box.activated.connect(lambda: chosen())
    return box


def counter(
    parent: QWidget, name: str, least: int, most: int, value: int, changed: Callable[[], object]
) -> QSpinBox:
    box = QSpinBox(parent, minimum=least, maximum=most, value=value)
    box.setKeyboardTracking(False)
    box.setFixedWidth(box.fontMetrics().horizontalAdvance("0" * 9))
    box.setAccessibleName(name)
    box.setToolTip(tooltip_text(name))
    box.valueChanged.connect(lambda: changed())
    return box


def button(parent: QWidget, text: str, tip: str, run: Callable[[], object], role: str = "") -> QPushButton:
    made = QPushButton(text, parent)
    made.setToolTip(tooltip_text(tip))
    made.setProperty("role", role)
    made.clicked.connect(lambda: run())
    return made


def narrow(box: QComboBox, characters: int) -> None:
    """For titles of any length: the box keeps this width, and only its list grows."""
    box.setSizeAdjustPolicy(QComboBox.SizeAdjustPolicy.AdjustToMinimumContentsLengthWithIcon)
    box.setMinimumContentsLength(characters)


def offer(box: QComboBox, options: Mapping[str, str], current: str | None = None) -> None:
    """Fill a combo box with titles by key. It keeps its choice, or takes `current`."""
    wanted = box.currentData() if current is None else current
    if [(box.itemData(at), box.itemText(at)) for at in range(box.count())] != list(options.items()):
        box.clear()
        for key, title in options.items():
            box.addItem(title, key)
        box.view().setMinimumWidth(min(box.view().sizeHintForColumn(0) + 24, 480))
    box.setCurrentIndex(max(box.findData(wanted), 0))
