"""The one way to compile a function. Importing this loads numba, so the window does so in a worker.

Kernels are serial and release the GIL. numba's cache does not notice an edit to a helper in another file,
so a kernel calls only helpers from its own module. A kernel returns within about 50 ms, to keep Stop prompt.
"""

import time
from collections.abc import Callable
from typing import Any, TypeVar, cast

import numba
from numba.core import event

from pals_gui.engines.control import compile_clock

Function = TypeVar("Function", bound=Callable[..., Any])


def kernel(function: Function) -> Function:
    return cast(Function, numba.njit(nogil=True, cache=True, error_model="numpy")(function))


def lean_kernel(function: Function) -> Function:
    """A kernel that allocates nothing, and so pays for no reference counts on its arrays."""
    return cast(Function, numba.njit(nogil=True, cache=True, error_model="numpy", _nrt=False)(function))


def inlined(function: Function) -> Function:
    """A helper of hot loops. It allocates nothing and is compiled into its callers."""
    return cast(Function, numba.njit(error_model="numpy", _nrt=False, forceinline=True)(function))


class _CompileTimer(event.Listener):  # type: ignore[misc]
    """Counts the time in which any thread holds or awaits numba's compiler lock."""

    depth = 0
    started = 0.0

    def on_start(self, _: object) -> None:
        if self.depth == 0:
            self.started = time.monotonic()
        self.depth += 1

    def on_end(self, _: object) -> None:
        self.depth -= 1
        if self.depth == 0:
            compile_clock.seconds += time.monotonic() - self.started


event.register("numba:compiler_lock", _CompileTimer())
