"""Typing into a cell of a list or a table."""

from PySide6.QtWidgets import QAbstractItemDelegate, QAbstractItemView, QStyledItemDelegate, QWidget

from pals_gui.views.widgets.table_model import Index


class SteadyDelegate(QStyledItemDelegate):
    """Fills an editor once. Qt would do so again whenever a result arrives, over what is being typed."""

    def setEditorData(self, editor: QWidget, index: Index) -> None:
        if not editor.property("filled"):
            editor.setProperty("filled", True)
            super().setEditorData(editor, index)


def commit_cell(view: QAbstractItemView) -> None:
    """Enter the cell that is being typed in, if any."""
    if editor := view.indexWidget(view.currentIndex()):
        view.commitData(editor)
        abandon_cell(view)


def abandon_cell(view: QAbstractItemView) -> None:
    if editor := view.indexWidget(view.currentIndex()):
        view.closeEditor(editor, QAbstractItemDelegate.EndEditHint.NoHint)
