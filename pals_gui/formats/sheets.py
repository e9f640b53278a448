"""Plain rows as CSV, XLSX and the clipboard's text. Text stays text: no cell ever becomes a formula."""

import csv
import io
import math
import re
from collections.abc import Iterable, Mapping, Sequence
from numbers import Real
from pathlib import Path
from typing import Any

from pals_gui.errors import InputError
from pals_gui.formats.atomic import write_atomically
from pals_gui.formats.xml_text import legal
from pals_gui.model.network import unique_name
from pals_gui.model.numbers import exact_text

Rows = Iterable[Sequence[object]]
"""Cells are text, numbers or None."""

_FORMULA = re.compile(r"(?![+-][\d.]+([eE][+-]?\d+)?%?\Z)'*\s*[=+\-@]")
_DELIMITERS = {".csv": ",", ".tsv": "\t"}


def write_sheets(path: str | Path, sheets: Mapping[str, Rows]) -> None:
    """By the path's extension. In a CSV file several sheets follow one another, each under its name."""
    extension = Path(path).suffix.lower()
    if extension == ".xlsx":
        return write_atomically(path, xlsx_bytes(sheets))
    if extension not in _DELIMITERS:
        raise InputError(f"Cannot write a table to {path}. End the name with .csv, .tsv or .xlsx.")
    rows: list[Sequence[object]] = []
    for name, sheet in sheets.items():
        rows += [[name], *sheet, []] if len(sheets) > 1 else sheet
    return write_atomically(path, csv_bytes(rows, _DELIMITERS[extension]))


def csv_bytes(rows: Rows, delimiter: str = ",") -> bytes:
    text = _delimited(rows, delimiter, "\r\n")
    # Excel reads UTF-8 only after a byte-order mark, which other programs dislike, so ASCII goes without.
    return text.encode("ascii" if text.isascii() else "utf-8-sig")


def to_clipboard_text(rows: Rows) -> str:
    return _delimited(rows, "\t", "\n")


def from_clipboard_text(text: str) -> list[list[str]]:
    try:
        rows = list(csv.reader(io.StringIO(text, newline=None), delimiter="\t"))
    except csv.Error as error:
        raise InputError(f"The clipboard holds no table ({error}). Copy cells from a spreadsheet.") from None
    return [[unguarded(cell) for cell in row or [""]] for row in rows]


def unguarded(cell: str) -> str:
    """Without the apostrophe that keeps a spreadsheet from running the cell."""
    return cell[1:] if cell.startswith("'") and _FORMULA.match(cell, 1) else cell


def _delimited(rows: Rows, delimiter: str, line_end: str) -> str:
    buffer = io.StringIO()
    writer = csv.writer(buffer, delimiter=delimiter, lineterminator=line_end)
    writer.writerows(
        [f"'{text}" if _FORMULA.match(text) else text for text in map(_text, row)] for row in rows
    )
    return buffer.getvalue()


def _text(value: object) -> str:
    if isinstance(value, float):
        return exact_text(value)
    return "" if value is None else str(value)


def xlsx_bytes(sheets: Mapping[str, Rows]) -> bytes:
    from openpyxl import Workbook
    from openpyxl.styles import Font
    from openpyxl.utils import get_column_letter

    book = Workbook(write_only=True)
    titles: set[str] = set()
    for name, content in sheets.items():
        # Excel allows 31 characters, none of these signs, and no two titles that differ only in case.
        wanted = re.sub(r"[\\/*?:\[\]']", " ", legal(name))[:26].strip() or "Sheet"
        title = wanted + unique_name(wanted.lower(), titles).removeprefix(wanted.lower())
        titles.add(title.lower())
        sheet, rows = book.create_sheet(title), list(content)
        sheet.freeze_panes = "A2"
        for at in range(max(map(len, rows), default=0)):
            longest = max((len(_text(row[at])) for row in rows[:200] if at < len(row)), default=0)
            sheet.column_dimensions[get_column_letter(at + 1)].width = min(max(longest + 2, 9), 60)
        for number, row in enumerate(rows):
            cells = [xlsx_cell(sheet, value) for value in row]
            if number == 0:
                for cell in filter(None, cells):
                    cell.font = Font(bold=True)
            sheet.append(cells)
    buffer = io.BytesIO()
    book.save(buffer)
    return buffer.getvalue()


def xlsx_cell(sheet: Any, value: object) -> Any:
    from openpyxl.cell import WriteOnlyCell

    if value is None or value == "":
        return None
    # Numbers go in as text too, because openpyxl would round them to 16 digits.
    cell = WriteOnlyCell(sheet, legal(_text(value)))
    is_number = isinstance(value, Real) and not isinstance(value, bool) and math.isfinite(value)
    cell.data_type = "n" if is_number else "s"
    return cell
