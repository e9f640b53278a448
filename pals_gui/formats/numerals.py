"""Numbers as spreadsheets save them: with decimal commas, grouped thousands or a word for "none"."""

import re
from collections.abc import Iterable

from pals_gui.errors import InputError

NOTHING = frozenset({"", "-", "–", "—", "na", "n/a", "null", "none"})

_NUMERAL = re.compile(r"[+\-−]?(\d[\d.,]*|[.,]\d+)([eE][+-]?\d+)?\s?%?", re.ASCII)
_GROUPED = re.compile(r"[+-]?[1-9]\d{0,2}(?P<mark>[,.'’ \xa0\u202f])\d{3}((?P=mark)\d{3})*(?P<rest>[.,]\d+)?")
_TWO_WAYS = re.compile(r"[+-]?[1-9]\d{0,2}[.,]\d{3}")


def is_numeral(text: str) -> bool:
    return _NUMERAL.fullmatch(text) is not None


def decimal_mark(texts: Iterable[str]) -> str | None:
    """The mark that these numbers show beyond doubt, if they all show the same."""
    marks = {
        max(".,", key=text.rfind)
        for text in texts
        if ("." in text or "," in text)
        and not ((grouped := _GROUPED.fullmatch(text)) and not grouped["rest"])
    }
    return marks.pop() if len(marks) == 1 else None


def ungrouped(text: str, what: str, decimal: str | None, points_group: bool) -> str:
    """Without thousands separators. `1,234` is read by the file's decimal mark, and refused without one."""
    grouped = _GROUPED.fullmatch(text)
    if grouped is None:
        return text
    mark = grouped["mark"]
    if _TWO_WAYS.fullmatch(text):
        if mark == decimal or (mark == "." and not (points_group and decimal)):
            return text
        if decimal is None:
            whole, fraction = text.replace(",", ""), text.replace(",", ".")
            raise InputError(
                f"{what} = {text} may mean {whole} or {fraction}. Write it in one of those ways."
            )
    return text if (grouped["rest"] or "").startswith(mark) else text.replace(mark, "")
