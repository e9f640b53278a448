"""Plans by structure, least recently used first out, within a share of the memory limit."""

import threading
from collections import OrderedDict
from collections.abc import Callable, Hashable
from typing import Any, TypeVar, cast

from pals_gui.engines.control import Control

Made = TypeVar("Made")
_MOST_ENTRIES = 128


class Cache:
    def __init__(self) -> None:
        self._entries: OrderedDict[Hashable, tuple[Any, int]] = OrderedDict()
        self._being_made: set[Hashable] = set()
        self._changed = threading.Condition()

    def get(self, key: Hashable, make: Callable[[], tuple[Made, int]], control: Control) -> Made:
        """`make` gives the value and its bytes. A thread that asks for a value being made waits for it."""
        with self._changed:
            while key in self._being_made:
                self._changed.wait(0.02)
                control.check()
            if key in self._entries:
                self._entries.move_to_end(key)
                return cast(Made, self._entries[key][0])
            self._being_made.add(key)
        try:
            entry = make()
            with self._changed:
                self._entries[key] = entry
                self._trim(control.limits.memory // 4)
            return entry[0]
        finally:
            with self._changed:
                self._being_made.remove(key)
                self._changed.notify_all()

    def clear(self) -> None:
        with self._changed:
            self._entries.clear()

    def _trim(self, budget: int) -> None:
        held = sum(size for _, size in self._entries.values())
        while len(self._entries) > 2 and (held > budget or len(self._entries) > _MOST_ENTRIES):
            held -= self._entries.popitem(last=False)[1][1]
