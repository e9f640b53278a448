"""A library call that cannot be interrupted, run in a child process that Stop ends. It needs no Qt."""

import multiprocessing
import os
import threading
import traceback
from collections.abc import Callable
from typing import Any, TypeVar

from pals_gui.engines.control import Control
from pals_gui.errors import PalsError

Value = TypeVar("Value")


def in_child_process(control: Control, function: Callable[..., Value], *arguments: object) -> Value:
    """Call it from a job's work. The function must be importable, and the values must pickle."""
    context = multiprocessing.get_context("spawn")  # a fork would copy locks that other threads hold
    ours, theirs = context.Pipe()
    child = context.Process(target=_serve, args=(theirs,), daemon=True)
    child.start()
    theirs.close()
    try:
        ours.send((function, arguments))
        while not ours.poll(0.02):
            control.check()
        value: Value
        value, error = ours.recv()
    except (EOFError, OSError):
        raise PalsError("The work ended without an answer. The computer may be short of memory.") from None
    finally:
        child.kill()
        child.join()
        ours.close()
    if error:
        raise error
    return value


def _serve(connection: Any) -> None:
    threading.Thread(target=_exit_with_parent, daemon=True).start()
    function, arguments = connection.recv()
    try:
        connection.send((function(*arguments), None))
    except (PalsError, MemoryError) as error:
        connection.send((None, error))
    except Exception:
        connection.send((None, RuntimeError(traceback.format_exc())))


def _exit_with_parent() -> None:
    if parent := multiprocessing.parent_process():
        parent.join()
        os._exit(1)
