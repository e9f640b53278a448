"""Excel workbooks: an edge table or an adjacency matrix on one sheet."""

import io
import warnings
import zipfile
from collections.abc import Iterator
from contextlib import closing, contextmanager
from decimal import Decimal
from itertools import islice
from typing import Any

from pals_gui.errors import InputError
from pals_gui.formats import limits, sheets
from pals_gui.formats.exporting import Export
from pals_gui.formats.records import Records
from pals_gui.formats.source import Source
from pals_gui.formats.tables import edge_table, matrix
from pals_gui.model.network import some_of
from pals_gui.model.numbers import exact_text

MARKS = (b"PK\x03\x04", b"\xd0\xcf\x11\xe0")
"""How a zip archive begins, and an older or encrypted workbook."""

_LAST_ROW = 1_048_576


def read(source: Source) -> Records:
    numbers: set[str] = set()
    with _as_input_errors():
        _check_archive(source.data)
        with closing(_opened(source.data, results=False)) as book:
            name = _chosen_sheet(book, source)
            others = [sheet.title for sheet in book.worksheets if sheet.title != name]
            rows = list(_rows(book[name], numbers))
        if any(cell.startswith("=") for _, cells in rows for cell in cells):
            with closing(_opened(source.data, results=True)) as book:
                rows = _with_results(rows, dict(_rows(book[name], numbers)))
    records = Records("Row", sheets=(name, *others), stored_numbers=numbers)
    if others and source.options.sheet is None:
        records.doubt(f"The sheet {name!r} was read. To read another ({some_of(others)}), name it (--sheet).")
    return matrix.read_grid(edge_table.grid_of(rows), source.options, records)


@contextmanager
def _as_input_errors() -> Iterator[None]:
    try:
        with warnings.catch_warnings():
            warnings.simplefilter("ignore")  # about styles and extensions that openpyxl skips
            yield
    except (InputError, MemoryError):
        raise
    except Exception as error:  # openpyxl answers damage with any exception at all
        raise InputError(
            f"The workbook is damaged or cut short ({str(error)[:80]}). Save it again as .xlsx, or as CSV."
        ) from None


def _check_archive(data: bytes) -> None:
    if data.startswith(MARKS[1]):
        raise InputError("This is an old .xls workbook, or has a password. Save it as plain .xlsx or as CSV.")
    with zipfile.ZipFile(io.BytesIO(data)) as archive:
        # zipfile never unpacks more than the size that an entry declares.
        size = sum(entry.file_size for entry in archive.infolist())
        limits.require_within(size, limits.MOST_UNPACKED_BYTES, "bytes when unpacked")
        for name in archive.namelist():
            if name.startswith("xl/worksheets/"):
                edge_table.require_rows(archive.read(name).count(b"</c></row>"))
        if "[Content_Types].xml" not in archive.namelist():
            raise InputError(
                "This archive is no Excel workbook. Unpack it, or save the table as .xlsx or CSV."
            )


def _opened(data: bytes, results: bool) -> Any:
    from openpyxl import load_workbook

    return load_workbook(io.BytesIO(data), read_only=True, data_only=results, keep_links=False)


def _chosen_sheet(book: Any, source: Source) -> str:
    """The user's, else the first with an edge table's header, else the first with a table."""
    names = [str(sheet.title) for sheet in book.worksheets]
    if (wanted := source.options.sheet) is not None:
        if wanted not in names:
            raise InputError(f"There is no sheet {wanted!r}. Use one of: {some_of(names, 20)}.")
        return wanted

    def promise(name: str) -> tuple[bool, bool, bool]:
        top = edge_table.grid_of(islice(_rows(book[name], set()), edge_table.HEADER_WITHIN))
        headed = edge_table.named_header(top, source.options) is not None
        return headed, any(len(row.cells) > 1 for row in top), book[name].sheet_state == "visible"

    return max(names, key=promise)


def _rows(sheet: Any, numbers: set[str]) -> Iterator[tuple[int, list[str]]]:
    """Those that hold anything. Adds the cells that are stored as fractions to `numbers`."""
    sheet.reset_dimensions()  # the stated size is often wrong
    cell_count = 0
    for number, row in enumerate(sheet.iter_rows(), 1):
        cell_count += len(row)
        limits.require_within(cell_count, limits.MOST_VALUES, "cells")
        limits.require_within(number, _LAST_ROW, "rows")
        if any(cells := [_text(cell) for cell in row]):
            numbers.update(
                text for text, cell in zip(cells, row, strict=True) if isinstance(cell.value, float)
            )
            yield number, cells


def _text(cell: Any) -> str:
    value = cell.value
    if value is None or isinstance(value, bool) or not isinstance(value, int | float):
        return "" if value is None else str(getattr(value, "text", value))
    text = exact_text(value) if isinstance(value, float) else str(value)
    # Shown as 99.9% and stored as 0.999, which a header's "%" must not divide again.
    format = cell.number_format
    return (
        f"{Decimal(text).scaleb(2):f}%"
        if "%" in format and '%"' not in format and "\\%" not in format
        else text
    )


def _with_results(
    rows: list[tuple[int, list[str]]], results: dict[int, list[str]]
) -> list[tuple[int, list[str]]]:
    """A formula gives its saved result. One that was never worked out stays as text, and is never run."""
    for number, cells in rows:
        for at, result in enumerate(results.get(number, ())):
            cells[at] = result or cells[at]
    return rows


def write(export: Export) -> bytes:
    return sheets.xlsx_bytes({"Edges": edge_table.rows_of(export)})
