"""Pajek's .net. A vertex's id is its number, and an edge's third value is a weight, not a law."""

import re

from pals_gui.formats import limits
from pals_gui.formats.numerals import is_numeral
from pals_gui.formats.records import Records, Values
from pals_gui.formats.source import Source, damaged_line
from pals_gui.formats.tables.edge_list import numbered_lines, words_of
from pals_gui.formats.tables.edge_table import require_rows

SIGNATURE = re.compile(r"(?:\s++|%.*+)*+\*(network|vertices)\b", re.IGNORECASE)

_LINK_SECTIONS = ("*edges", "*arcs", "*edgeslist", "*arcslist", "*matrix")


def read(source: Source) -> Records:
    require_rows(source.text.count("\n") - source.text.count("\n\n"))
    return _Reader().records_of(source.text)


class _Reader:
    def __init__(self) -> None:
        self._records = Records(declares_vertices=False)
        self._count = -1
        self._section = ""
        self._matrix: dict[tuple[int, int], tuple[int, str]] = {}
        self._matrix_cells = 0

    def records_of(self, text: str) -> Records:
        linked = False
        for line, content in numbered_lines(text, ("%",)):
            words = words_of(content)
            if not content.startswith("*"):
                self._read_line(line, words)
                continue
            self._end_matrix(line)
            self._section = words[0].lower().partition(":")[0]
            if linked and self._section not in _LINK_SECTIONS:
                self._records.notices.append(f"{words[0]} at line {line}, and what follows, was left unread.")
                break
            linked |= self._section in _LINK_SECTIONS
            self._begin_section(line, words)
        self._end_matrix(text.count("\n"))
        if not linked:
            raise damaged_line(
                text.count("\n") + 1, "there is no *Edges or *Arcs, so the file may be cut short"
            )
        self._add_unlisted()
        return self._records

    def _begin_section(self, line: int, words: list[str]) -> None:
        if self._section == "*network":
            self._records.title = " ".join(words[1:])
        elif self._section == "*vertices":
            if len(words) < 2 or not re.fullmatch(r"[0-9]{1,12}", words[1]):
                raise damaged_line(line, "*Vertices is not followed by their number")
            self._count = int(words[1])
            limits.require_elements(self._count, "vertices")
        elif self._count < 0 and self._section in _LINK_SECTIONS:
            raise damaged_line(line, f"{words[0]} comes before *Vertices")

    def _read_line(self, line: int, words: list[str]) -> None:
        records = self._records
        if self._section == "*vertices":
            records.add_vertex(line, self._id(line, words[0]), _vertex_values(words))
        elif self._section == "*matrix":
            for word in words:
                if not is_numeral(word):
                    raise damaged_line(line, f"the matrix entry {word[:40]!r} is not a number")
                if word.strip("0.+-"):
                    self._matrix[divmod(self._matrix_cells, self._count or 1)] = line, word
                self._matrix_cells += 1
        elif self._section in ("*edgeslist", "*arcslist"):
            for word in words[1:]:
                records.add_edge(line, self._id(line, words[0]), self._id(line, word), {})
        elif self._section in ("*edges", "*arcs") and len(words) > 1:
            records.add_edge(
                line, self._id(line, words[0]), self._id(line, words[1]), _edge_values(words[2:])
            )
        elif self._section in ("", "*edges", "*arcs"):
            raise damaged_line(line, f"{' '.join(words)[:40]!r} is no section and no edge")
        records.directed |= self._section.startswith("*arcs")

    def _id(self, line: int, word: str) -> str:
        if not (re.fullmatch(r"[0-9]{1,12}", word) and int(word) <= self._count):
            raise damaged_line(line, f"{word[:40]!r} is not a vertex number up to {self._count}")
        return str(int(word))

    def _end_matrix(self, line: int) -> None:
        if self._section != "*matrix":
            return
        if self._matrix_cells != self._count**2:
            raise damaged_line(line, f"the matrix has {self._matrix_cells} entries, not {self._count**2}")
        entries = self._matrix
        symmetric = all(entries.get((j, i), (0, ""))[1] == word for (i, j), (_, word) in entries.items())
        self._records.directed |= not symmetric
        for (i, j), (place, word) in entries.items():
            if i <= j or not symmetric:
                self._records.add_edge(place, str(i + 1), str(j + 1), {"weight": word})
        self._matrix, self._matrix_cells = {}, 0

    def _add_unlisted(self) -> None:
        """With no list, the count declares the vertices. With one, a surplus is more likely a miscount."""
        records = self._records
        known = {vertex.id for vertex in records.vertices}
        used = known | {end for edge in records.edges for end in (edge.source, edge.target)}
        if not known:
            first = 0 if "0" in used else 1
            for number in range(first, first + self._count):
                records.add_vertex(1, str(number), {})
        elif len(used) < self._count:
            records.doubt(
                f"The file announces {self._count} vertices but lists or uses {len(used)}. "
                "The rest were left out; list them if they are real, isolated vertices."
            )


def _vertex_values(words: list[str]) -> Values:
    values = dict(zip(("label",), words[1:], strict=False))
    if len(words) > 3 and is_numeral(words[2]) and is_numeral(words[3]):
        values |= {"x": words[2], "y": words[3]}
    return values


def _edge_values(words: list[str]) -> Values:
    """Pajek's own keys say how to draw: `c` is a colour and `p` a pattern, so they are set apart."""
    values = {"weight": words[0]} if len(words) % 2 else {}
    pairs = words[len(words) % 2 :]
    for key, value in zip(pairs[::2], pairs[1::2], strict=True):
        values["label" if key == "l" else f"drawing {key}" if key in ("c", "p", "C", "P") else key] = value
    return values
