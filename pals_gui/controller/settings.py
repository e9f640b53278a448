"""What the editor remembers between runs, and where it keeps its own files."""

import os
from pathlib import Path

from PySide6.QtCore import QSettings, QStandardPaths

from pals_gui.engines.control import Limits

MOST_RECENT = 10


def home() -> Path:
    """The folder of the settings, the recovery files and the log. PALS_HOME moves it."""
    if chosen := os.environ.get("PALS_HOME"):
        return Path(chosen)
    return Path(QStandardPaths.writableLocation(QStandardPaths.StandardLocation.GenericDataLocation), "pals")


def store() -> QSettings:
    return QSettings(str(home() / "settings.ini"), QSettings.Format.IniFormat)


def recent_files() -> list[Path]:
    """Newest first."""
    names = store().value("files/recent") or []
    return [Path(str(name)) for name in (names if isinstance(names, list) else [names])]


def set_recent_files(paths: list[Path]) -> None:
    store().setValue("files/recent", [str(path) for path in dict.fromkeys(paths)][:MOST_RECENT])


def remember(path: Path) -> None:
    set_recent_files([path, *recent_files()])


def folder() -> Path:
    """Where file dialogs start."""
    return Path(str(store().value("files/folder", str(Path.home()))))


def set_folder(path: Path) -> None:
    store().setValue("files/folder", str(path))


def limits() -> Limits:
    try:
        seconds, memory, seed = str(store().value("analysis/limits")).split()
        return Limits(float(seconds), int(memory), int(seed))
    except ValueError:
        return Limits()


def set_limits(chosen: Limits) -> None:
    store().setValue("analysis/limits", f"{chosen.seconds} {chosen.memory} {chosen.seed}")
