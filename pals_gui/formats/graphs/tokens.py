"""A cursor over the tokens of a text, for the formats that have a grammar."""

import re

from pals_gui.errors import InputError
from pals_gui.formats.source import damaged


class Tokens:
    """The pattern skips what means nothing, then matches one named group, which is the token's `kind`.

    It must match everywhere, so it needs a group for any stray character and one for the end.
    """

    def __init__(self, text: str, pattern: re.Pattern[str]) -> None:
        self._text, self._matches = text, pattern.finditer(text)
        self._start = self._counted_to = 0
        self._line = 1
        self.kind = self.word = ""
        self.take()

    def take(self) -> str:
        """The current token's text, moving on to the next."""
        taken = self.word
        if self.kind != "end":
            match = next(self._matches)
            self.kind = match.lastgroup or "end"
            self.word, self._start = match[self.kind], match.start(self.kind)
        return taken

    def accept(self, sign: str) -> bool:
        found = self.kind == "sign" and self.word == sign
        if found:
            self.take()
        return found

    def require(self, sign: str) -> None:
        if not self.accept(sign):
            raise self.expected(repr(sign))

    @property
    def line(self) -> int:
        self._line += self._text.count("\n", self._counted_to, self._start)
        self._counted_to = self._start
        return self._line

    def expected(self, what: str) -> InputError:
        found = "" if self.kind == "end" else f", not {self.word[:40]!r}"
        return damaged(self._text, self._start, f"expected {what}{found}")
