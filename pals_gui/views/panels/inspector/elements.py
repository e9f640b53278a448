"""The inspector's pages for the selected edges and vertices."""

from functools import partial

from msgspec.structs import replace
from PySide6.QtWidgets import QPushButton, QWidget

from pals_gui.controller.document import Document
from pals_gui.model import edits
from pals_gui.model.fields import set_edge_fields
from pals_gui.model.network import Edge
from pals_gui.model.numbers import exact_text
from pals_gui.model.study import Study
from pals_gui.views.panels.inspector.form import Form, show_shared
from pals_gui.views.panels.inspector.law_editor import LawChange, LawEditor, Subject
from pals_gui.views.widgets.text import ElidedLabel


class _Page(Form):
    def __init__(self, document: Document, parent: QWidget, law: LawEditor) -> None:
        super().__init__(parent)
        self._document = document
        self._title = ElidedLabel("", self, role="title")
        self.rows.addRow(self._title)
        self._about = self.add_line()
        self.name = self.add_field(self.tr("Name"), self._rename)
        self.law = law
        self.rows.addRow(law)

    def _rename(self, text: str) -> str:
        raise NotImplementedError


class EdgesPage(_Page):
    def __init__(self, document: Document, parent: QWidget) -> None:
        super().__init__(document, parent, LawEditor(document, parent))
        self._baseline = self.add_line()
        self.add_heading(self.tr("Redundancy"))
        self.fields = {
            "copies": self.add_field(
                self.tr("Copies"),
                partial(self._enter, "copies"),
                self.tr("Independent copies in parallel. 0 is out of service, or planned and not built."),
            ),
            "cost": self.add_field(
                self.tr("Cost"), partial(self._enter, "cost"), self.tr("The cost of one more copy")
            ),
        }
        self.add_heading(self.tr("Measures"))
        for field, name, tip in (
            (
                "length",
                self.tr("Length"),
                self.tr("In km for Law from length. Also gives the shortest path."),
            ),
            ("capacity", self.tr("Capacity"), self.tr("Gives the maximum flow between two poles")),
        ):
            self.fields[field] = self.add_field(name, partial(self._enter, field), tip)

    def refresh(self) -> None:
        study, ids = self._document.study, self._document.selection.edges
        edges = [study.network.edge[id] for id in ids]
        first, single = edges[0], len(edges) == 1
        title = self.tr("Edge {0}").format(first.name) if single else self.tr("{0} edges").format(len(edges))
        self._title.setText(title)
        ends = " – ".join(study.network.vertex[end].label for end in (first.source, first.target))
        idle = self.tr(" · out of service") if first.copies == 0 else ""
        self.show_line(self._about, ends + idle if single else "")
        self.show_line(self._baseline, self._in_baseline(first) if single else "")
        self.show_row(self.name, single)
        self.name.show_value(first.name)
        for name, field in self.fields.items():
            values = {getattr(edge, name) for edge in edges}
            show_shared(field, ("" if value is None else exact_text(value) for value in values))

        def apply(study: Study, change: LawChange) -> Study:
            return edits.update_edges(study, ids, lambda edge: replace(edge, law=change(study.law_of(edge))))

        default = study.default_law
        without = self.tr("Default ({0})").format(self.tr(default.title)) if default else self.tr("Not given")
        self.law.show_subject(Subject(title, frozenset(edge.law for edge in edges), default, without, apply))

    def _in_baseline(self, edge: Edge) -> str:
        baseline = self._document.project.baseline
        old = baseline.network.edge.get(edge.id)
        if old is None:
            return self.tr("This scenario adds the edge.")
        if (old.law, old.copies) == (edge.law, edge.copies):
            return ""
        law = baseline.law_of(old)
        return self.tr("In the baseline: {0}, ×{1}").format(
            law.caption() if law else self.tr("no law"), old.copies
        )

    def _rename(self, text: str) -> str:
        return self._enter("name", text)

    def _enter(self, field: str, text: str) -> str:
        ids = self._document.selection.edges
        return self._document.attempt(
            self.tr("Change {0}").format(field), lambda study: set_edge_fields(study, ids, {field: text})
        )


class VerticesPage(_Page):
    def __init__(self, document: Document, parent: QWidget) -> None:
        super().__init__(document, parent, LawEditor(document, parent, usual=None))
        self.pole = QPushButton(self)
        self.pole.clicked.connect(self._toggle_pole)
        self.add(self.tr("Pole"), self.pole)

    def refresh(self) -> None:
        study, ids = self._document.study, self._document.selection.vertices
        vertices = [study.network.vertex[id] for id in ids]
        first, single = vertices[0], len(vertices) == 1
        title = (
            self.tr("Vertex {0}").format(first.label) if single else self.tr("{0} vertices").format(len(ids))
        )
        self._title.setText(title)
        is_pole = first.id in study.poles and not study.all_terminal
        about = [self.tr("Id {0}").format(first.id)] if first.label != first.id else []
        about += [self.tr("Pole {0}").format(study.poles.index(first.id) + 1)] if is_pole else []
        self.show_line(self._about, " · ".join(about) if single else "")
        self.show_row(self.name, single)
        self.name.show_value(first.name, first.id)
        self.show_row(self.pole, single)
        self.pole.setText(self.tr("Unmark") if is_pole else self.tr("Mark as a pole"))

        def apply(study: Study, change: LawChange) -> Study:
            return edits.update_vertices(study, ids, lambda one: replace(one, law=change(study.law_of(one))))

        default = study.default_vertex_law
        without = (
            self.tr("Default ({0})").format(self.tr(default.title)) if default else self.tr("Never fails")
        )
        self.law.show_subject(Subject(title, frozenset(one.law for one in vertices), default, without, apply))

    def _rename(self, text: str) -> str:
        ids = self._document.selection.vertices
        return self._document.attempt(
            self.tr("Rename vertex"),
            lambda study: edits.update_vertices(study, ids, lambda one: replace(one, name=text.strip())),
        )

    def _toggle_pole(self) -> None:
        (id,) = self._document.selection.vertices
        self._document.edit(self.tr("Change poles"), edits.toggle_pole(self._document.study, id))
