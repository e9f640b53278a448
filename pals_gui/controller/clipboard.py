"""Fragments of networks on the system's clipboard, which carries them between windows and processes.

They travel as text: a QMimeData made in Python can outlive the interpreter and crash the exit.
"""

import msgspec
from PySide6.QtGui import QGuiApplication

from pals_gui.errors import InputError
from pals_gui.model.fragments import Fragment

HEADING = "PALS network fragment "


def put(fragment: Fragment) -> None:
    QGuiApplication.clipboard().setText(HEADING + msgspec.json.encode(fragment).decode())


def take() -> Fragment | None:
    """What was last copied, if that was part of a network."""
    text = QGuiApplication.clipboard().text()
    if not text.startswith(HEADING):
        return None
    try:
        fragment = msgspec.json.decode(text.removeprefix(HEADING), type=Fragment)
        fragment.network.check()
    except (msgspec.DecodeError, InputError) as error:
        raise InputError(f"The network on the clipboard cannot be read ({error}). Copy it again.") from None
    return fragment
