"""Fragments of networks on the system's clipboard, which carries them between windows and processes."""

import msgspec
from PySide6.QtCore import QMimeData
from PySide6.QtGui import QGuiApplication

from pals_gui.errors import InputError
from pals_gui.model.fragments import Fragment

MIME_TYPE = "application/x-pals-fragment+json"


def put(fragment: Fragment) -> None:
    data = QMimeData()
    data.setData(MIME_TYPE, msgspec.json.encode(fragment))
    QGuiApplication.clipboard().setMimeData(data)


def take() -> Fragment | None:
    """What was last copied, if that was part of a network."""
    data = QGuiApplication.clipboard().mimeData()
    if data is None or not data.hasFormat(MIME_TYPE):
        return None
    try:
        fragment = msgspec.json.decode(data.data(MIME_TYPE).data(), type=Fragment)
        fragment.network.check()
    except (msgspec.DecodeError, InputError) as error:
        raise InputError(f"The network on the clipboard cannot be read ({error}). Copy it again.") from None
    return fragment
