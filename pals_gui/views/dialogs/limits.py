"""The time and memory that a computation may take, and the seed of sampling."""

from PySide6.QtWidgets import QDialog, QDialogButtonBox, QDoubleSpinBox, QFormLayout, QSpinBox, QWidget

from pals_gui.controller import settings
from pals_gui.controller.document import Document
from pals_gui.engines.control import GIGABYTE, Limits
from pals_gui.views.widgets.text import Label


class LimitsDialog(QDialog):
    def __init__(self, limits: Limits, parent: QWidget) -> None:
        super().__init__(parent)
        self.setWindowTitle(self.tr("Limits"))
        self.seconds = QSpinBox(self, minimum=1, maximum=7 * 86400, suffix=self.tr(" s"))
        self.seconds.setValue(round(limits.seconds))
        self.memory = QDoubleSpinBox(self, minimum=0.1, maximum=4096, decimals=1, suffix=self.tr(" GB"))
        self.memory.setValue(limits.memory / GIGABYTE)
        self.seed = QSpinBox(self, maximum=2**31 - 1)
        self.seed.setValue(limits.seed)
        buttons = QDialogButtonBox(
            QDialogButtonBox.StandardButton.Ok | QDialogButtonBox.StandardButton.Cancel, self
        )
        buttons.accepted.connect(self.accept)
        buttons.rejected.connect(self.reject)
        form = QFormLayout(self)
        form.setContentsMargins(16, 16, 16, 16)
        form.setSpacing(8)
        about = self.tr(
            "Where an exact answer would pass a limit, the automatic method gives bounds instead."
        )
        form.addRow(Label(about, self, role="muted", wrap=True))
        for name, control in (
            (self.tr("&Time"), self.seconds),
            (self.tr("&Memory"), self.memory),
            (self.tr("&Seed for sampling"), self.seed),
        ):
            control.setAccessibleName(name.replace("&", ""))
            form.addRow(name, control)
        form.addRow(buttons)

    def limits(self) -> Limits:
        return Limits(self.seconds.value(), round(self.memory.value() * GIGABYTE), self.seed.value())


def edit_limits(document: Document, parent: QWidget) -> None:
    dialog = LimitsDialog(document.limits, parent)
    if dialog.exec():
        settings.set_limits(dialog.limits())
        document.set_limits(dialog.limits())
    dialog.deleteLater()
