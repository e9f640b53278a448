"""Labels are placed in order of importance, and one that finds no free spot is left out."""

from collections.abc import Iterable, Iterator
from enum import Enum, auto
from functools import cache
from typing import NamedTuple

import numpy as np
from PySide6.QtCore import QRectF, Qt
from PySide6.QtGui import QColor, QFont, QFontMetricsF, QPainter

from pals_gui.controller.layouts.graph import Indices, Points
from pals_gui.model.laws import Floats
from pals_gui.views.canvas.diagram import Diagram
from pals_gui.views.canvas.geometry import SIDES
from pals_gui.views.canvas.projection import Projection
from pals_gui.views.canvas.strokes import box, faded, font, pen
from pals_gui.views.theme import Colors, mix

_HEIGHT = 16.0
_CELL = 3
_LONGEST_TEXT = 28
_PIXELS_PER_TRY = 3000
"""The view's area for each label that is tried, which bounds the cost of a frame."""
_NAMES_FROM, _VALUES_FROM, _IDS_FROM, _EDGE_NAMES_FROM = 24.0, 44.0, 64.0, 115.0
"""The length in pixels of a typical edge from which on each kind of label is tried everywhere."""


class Look(Enum):
    OWN_VALUE = auto()
    DEFAULT_VALUE = auto()
    NO_VALUE = auto()
    NAME = auto()
    POLE_NAME = auto()
    ID = auto()


class Label(NamedTuple):
    text: str
    look: Look
    rect: QRectF
    edge: int | None = None


def edge_caption(diagram: Diagram, at: int, roomy: bool) -> tuple[str, Look]:
    """The name gives way to the value unless the edge is `roomy`."""
    edge, wanted = diagram.geometry.network.edges[at], diagram.captions
    law = diagram.study.law_of(edge)
    words = [_shortened(edge.name)] if wanted.edge_names and (roomy or not wanted.values) else []
    if diagram.removed.edges[at]:
        return " ".join(["−", *(words or [_shortened(edge.name)])]), Look.DEFAULT_VALUE
    if wanted.values:
        words = [word + ":" for word in words] + [_shortened(law.caption()) if law else "?"]
    if edge.copies > 1:
        words.append(f"×{edge.copies}")
    if diagram.added.edges[at] or diagram.changed.edges[at]:
        words.insert(0, "+" if diagram.added.edges[at] else "Δ")
    return " ".join(words), Look.OWN_VALUE if edge.law else Look.DEFAULT_VALUE if law else Look.NO_VALUE


def vertex_caption(diagram: Diagram, at: int) -> tuple[str, Look]:
    vertex = diagram.geometry.network.vertices[at]
    words = [_shortened(vertex.label)] if diagram.captions.vertex_names else []
    if diagram.captions.values and (law := diagram.study.law_of(vertex)):
        words.append(f"({_shortened(law.caption())})")
    if vertex.label.isdecimal() and not vertex.name:
        return " ".join(words), Look.ID
    return " ".join(words), Look.POLE_NAME if diagram.is_pole[at] else Look.NAME


def place_labels(view: Projection) -> list[Label]:
    diagram, detail = view.diagram, view.viewport.edge_pixels
    wiring, most = diagram.geometry.wiring, int(view.size.real * view.size.imag / _PIXELS_PER_TRY)
    marks = (diagram.selected, diagram.highlighted, diagram.changed, diagram.added, diagram.removed)
    # A mark on nearly everything, as after Select all, singles out nothing.
    notable_vertices = diagram.is_pole | np.any(
        [m.vertices & (m.vertices.sum() <= 40) for m in marks], axis=0
    )
    notable_edges = (diagram.copies > 1) | np.any([m.edges & (m.edges.sum() <= 40) for m in marks], axis=0)
    room = np.where(wiring.is_loop, 20 * view.radius, np.abs(view.end - view.start))
    roomy_edges = (
        view.visible_edges & (room > (30 if detail >= _VALUES_FROM else 90)) & (detail >= _NAMES_FROM)
    )

    def first(chosen: Indices, by: Indices | Floats) -> Indices:
        return chosen[np.argsort(-by[chosen], kind="stable")[:most]]

    vertices = first(
        np.flatnonzero(view.visible_vertices & ~notable_vertices & (detail >= _NAMES_FROM)), wiring.degree
    )
    numbered = np.array([vertex_caption(diagram, at)[1] is Look.ID for at in vertices.tolist()], dtype=bool)
    placer = _Placer(view)
    return [
        *placer.beside_vertices(first(np.flatnonzero(view.visible_vertices & notable_vertices), view.radii)),
        *placer.on_edges(first(np.flatnonzero(view.visible_edges & notable_edges), room), notable=True),
        *placer.beside_vertices(vertices[~numbered]),
        *placer.on_edges(
            first(np.flatnonzero(roomy_edges & ~notable_edges), room + 1e6 * diagram.has_own_law)
        ),
        *placer.beside_vertices(vertices[numbered & (detail >= _IDS_FROM)]),
    ]


def paint_labels(painter: QPainter, view: Projection, colors: Colors) -> None:
    diagram, fonts = view.diagram, _fonts()
    inks = {Look.DEFAULT_VALUE: colors.muted, Look.ID: colors.muted, Look.NO_VALUE: colors.warning}
    rims = [
        (diagram.selected.edges, colors.accent),
        (diagram.highlighted.edges, colors.highlight),
        (diagram.added.edges, colors.good),
        (diagram.removed.edges, colors.bad),
        (diagram.changed.edges, colors.changed),
    ]
    own_rim, paper = pen(mix(colors.canvas, colors.edge, 0.4), 1.0), QColor(colors.canvas)
    labels = place_labels(view)
    view.label_boxes = [(label.rect, label.edge) for label in labels if label.edge is not None]
    for label in labels:
        if label.edge is None:
            painter.setPen(Qt.PenStyle.NoPen)
            painter.setBrush(faded(paper, 0.8))
            painter.drawRoundedRect(label.rect.adjusted(0, 1, 0, -1), 3, 3)
            continue
        rim = next((pen(color, 1.4) for marked, color in rims if marked[label.edge]), None)
        own = label.look is Look.OWN_VALUE
        painter.setPen(rim or (own_rim if own else Qt.PenStyle.NoPen))
        painter.setBrush(QColor(colors.surface) if own else paper)
        painter.drawRoundedRect(label.rect, _HEIGHT / 2, _HEIGHT / 2)
    for look in Look:
        painter.setFont(fonts[look])
        painter.setPen(QColor(inks.get(look, colors.text)))
        for label in labels:
            if label.look is look:
                painter.drawText(label.rect, _CENTRED, label.text)


_CENTRED = int(Qt.AlignmentFlag.AlignCenter | Qt.TextFlag.TextDontClip | Qt.TextFlag.TextSingleLine)


class _Placer:
    """Keeps a coarse map of the view in which vertices and labels take up cells."""

    def __init__(self, view: Projection) -> None:
        self._view = view
        metrics = {look: QFontMetricsF(face) for look, face in _fonts().items()}
        self._width = cache(lambda text, look: metrics[look].horizontalAdvance(text))
        self._taken = np.zeros(
            (int(view.size.imag) // _CELL + 1, int(view.size.real) // _CELL + 1), dtype=bool
        )
        shown = view.visible_vertices
        self._take_around(view.centres[shown], view.radius)
        self._take_around(view.centres[shown & view.diagram.is_pole], view.pole_radius)

    def on_edges(self, edges: Indices, notable: bool = False) -> Iterator[Label]:
        if not len(edges):
            return
        view = self._view
        spots = view.along(edges, np.array([[0.5], [0.38], [0.62], [0.27], [0.73]]))
        along = view.end[edges] - view.start[edges]
        directions = np.where(along == 0, 1, along) / np.maximum(np.abs(along), 1e-9)
        for at, centres, across in zip(
            edges.tolist(), spots.T.tolist(), (directions * -1j).tolist(), strict=True
        ):
            text, look = edge_caption(view.diagram, at, view.viewport.edge_pixels >= _EDGE_NAMES_FROM)
            width = max(self._width(text, look) + (10 if look is Look.OWN_VALUE or notable else 6), _HEIGHT)
            if notable:
                # On an edge too short to carry it, a label that matters stands beside the edge.
                aside = across * (
                    abs(across.real) * width / 2 + abs(across.imag) * _HEIGHT / 2 + view.radius + 5
                )
                centres += [centres[0] + aside, centres[0] - aside]
            if text and (rect := self._first_free(centres, width)):
                yield Label(text, look, rect, at)

    def beside_vertices(self, vertices: Indices) -> Iterator[Label]:
        if not len(vertices):
            return
        view, diagram = self._view, self._view.diagram
        crowding = diagram.geometry.side_crowding()[vertices]
        wiring = diagram.geometry.wiring
        looped = np.isin(vertices, wiring.source[wiring.is_loop])
        crowding[looped] += 4 * np.maximum(
            (SIDES * SIDES[crowding[looped].argmin(axis=1), None].conj()).real, 0
        )
        sides = SIDES[np.argsort(crowding, axis=1)[:, :5]].tolist()
        gaps = (view.radii[vertices] + 4 + 3 * diagram.can_fail[vertices]).tolist()
        for at, centre, gap, tried in zip(
            vertices.tolist(), view.centres[vertices].tolist(), gaps, sides, strict=True
        ):
            text, look = vertex_caption(diagram, at)
            width = self._width(text, look) + 4
            centres = (
                centre
                + complex(round(side.real) * (gap + width / 2), round(side.imag) * (gap + _HEIGHT / 2))
                - (0.45 * gap * side if abs(side.real * side.imag) > 0.1 else 0)
                for side in tried
            )
            if text and (rect := self._first_free(centres, width)):
                yield Label(text, look, rect)

    def _first_free(self, centres: Iterable[complex], width: float) -> QRectF | None:
        size = self._view.size
        for centre in centres:
            left, top = centre.real - width / 2, centre.imag - _HEIGHT / 2
            if 0 <= left <= size.real - width and 0 <= top <= size.imag - _HEIGHT:
                cells = self._taken[
                    int(top / _CELL) : int((top + _HEIGHT) / _CELL) + 1,
                    int(left / _CELL) : int((left + width) / _CELL) + 1,
                ]
                if not cells.any():
                    cells[:] = True
                    return box(centre, width, _HEIGHT)
        return None

    def _take_around(self, centres: Points, radius: float) -> None:
        reach = np.arange(-radius, radius + 0.1, max(2 * radius / np.ceil(2 * radius / _CELL), 1))
        offsets = (reach + 1j * reach[:, np.newaxis]).ravel()
        covered = (centres[:, np.newaxis] + offsets[np.abs(offsets) <= max(radius, 2.2)]).ravel() / _CELL
        rows, columns = self._taken.shape
        inside = (covered.real >= 0) & (covered.real < columns) & (covered.imag >= 0) & (covered.imag < rows)
        self._taken[covered.imag[inside].astype(np.intp), covered.real[inside].astype(np.intp)] = True


def _fonts() -> dict[Look, QFont]:
    return {
        Look.OWN_VALUE: font(11),
        Look.DEFAULT_VALUE: font(11, italic=True),
        Look.NO_VALUE: font(11, bold=True),
        Look.NAME: font(12),
        Look.POLE_NAME: font(12, bold=True),
        Look.ID: font(10),
    }


def _shortened(text: str) -> str:
    line = " ".join(text[: 4 * _LONGEST_TEXT].split())
    return line if len(line) <= _LONGEST_TEXT else line[: _LONGEST_TEXT - 1] + "…"
