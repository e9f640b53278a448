"""The `pals` command: arguments in, tables or JSON out, and never a traceback."""

import io
import multiprocessing
import sys
import warnings
from typing import NoReturn

from pals_gui.errors import LimitError, PalsError

BAD_INPUT, PAST_A_LIMIT, INTERRUPTED = 2, 3, 130


def main(arguments: list[str] | None = None) -> NoReturn:
    multiprocessing.freeze_support()
    sys.set_int_max_str_digits(0)  # the number of minimum cuts may have thousands of digits
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(errors="backslashreplace")
    try:
        from pals_gui.cli.commands import run

        with warnings.catch_warnings():
            warnings.simplefilter("always", UserWarning)
            warnings.showwarning = lambda message, *_: _tell(f"warning: {message}")
            run(sys.argv[1:] if arguments is None else arguments)
    except KeyboardInterrupt:
        sys.exit(INTERRUPTED)
    except MemoryError:
        _fail("The computer ran out of memory. Lower the limit (--memory-limit).", PAST_A_LIMIT)
    except PalsError as error:
        _fail(str(error), PAST_A_LIMIT if isinstance(error, LimitError) else BAD_INPUT)
    except Exception as error:
        _fail(f"An unexpected error ended the command: {error!r}", 1)
    sys.exit(0)


def _fail(message: str, status: int) -> NoReturn:
    _tell(f"error: {message}")
    sys.exit(status)


def _tell(message: str) -> None:
    from pals_gui.cli.terminal import tell

    tell(message)
