"""The Curves panel: R and Q against time, h or a parameter of some edges."""

from PySide6.QtWidgets import QWidget

from pals_gui.controller.document import Document
from pals_gui.controller.results import Results
from pals_gui.views.panels.curves.page import CurvesPage
from pals_gui.views.panels.pager import Pager, Topic


class CurvesPanel(Pager):
    def __init__(self, document: Document, results: Results, parent: QWidget | None = None) -> None:
        tip = self.tr("R and Q against time, h or a parameter of the selected edges, with MTTF and B10 life")
        super().__init__(
            document, results, "curves", [Topic("curves", self.tr("Curves"), tip, CurvesPage)], parent
        )
