"""A copy of unsaved work that follows the edits, so that it outlives a crash or a kill.

Each document has a slot: a file with a line of JSON about the document followed by the project, and a lock
that its editor holds. A file whose lock can be taken was therefore left by an editor that is gone.
"""

import threading
import uuid
from contextlib import suppress
from datetime import datetime
from pathlib import Path

import msgspec
from PySide6.QtCore import QLockFile, QObject, QTimer

from pals_gui.controller import settings
from pals_gui.controller.document import Document
from pals_gui.controller.jobs import Job
from pals_gui.controller.storage import Stamp, Storage
from pals_gui.errors import InputError, PalsError
from pals_gui.formats import project_file
from pals_gui.formats.atomic import write_atomically
from pals_gui.model.project import Project

FOLLOW_MS = 700


class About(msgspec.Struct, frozen=True):
    name: str
    path: str | None
    stamp: Stamp | None
    scenario: str | None


class Slot:
    def __init__(self, path: Path) -> None:
        self.path = path
        self._lock = QLockFile(str(path.with_suffix(".lock")))
        self._lock.setStaleLockTime(0)  # however old it is, a running editor's lock stands
        self._writing = threading.Lock()
        self.generation = 0
        """Counts the times it was emptied, so that a write that was overtaken leaves no file."""

    def take(self) -> bool:
        with suppress(OSError):
            self.path.parent.mkdir(parents=True, exist_ok=True)
        return self._lock.isLocked() or self._lock.tryLock(0)

    def release(self) -> None:
        self._lock.unlock()

    def write(self, about: About, project: Project, generation: int) -> None:
        data = msgspec.json.encode(about) + b"\n" + project_file.encode(project)
        with self._writing:
            if generation == self.generation:
                write_atomically(self.path, data)

    def read(self) -> tuple[About, Project]:
        try:
            first_line, _, rest = self.path.read_bytes().partition(b"\n")
            return msgspec.json.decode(first_line, type=About), project_file.decode(rest)
        except (OSError, ValueError, msgspec.MsgspecError) as error:
            kept = self.path.with_suffix(".damaged")
            with suppress(OSError):
                self.path.rename(kept)
            raise InputError(f"The recovery file cannot be read, and was kept as {kept}. {error}") from None

    def describe(self) -> str:
        """The document's name, and when it was last changed."""
        try:
            with self.path.open("rb") as file:
                name = msgspec.json.decode(file.readline(), type=About).name
            return f"{name} ({datetime.fromtimestamp(self.path.stat().st_mtime):%Y-%m-%d %H:%M})"
        except (OSError, ValueError, msgspec.MsgspecError):
            return self.path.name

    def empty(self) -> None:
        with self._writing, suppress(OSError):
            self.generation += 1
            self.path.unlink(missing_ok=True)


def _folder() -> Path:
    return settings.home() / "recovery"


def abandoned() -> list[Slot]:
    """The slots of editors that ended without saving, taken so that no other editor offers them too."""
    slots = map(Slot, sorted(_folder().glob("*.recovery")))
    return [slot for slot in slots if slot.take() and slot.path.exists()]


class Recovery(QObject):
    def __init__(self, document: Document, storage: Storage) -> None:
        super().__init__(document)
        self._document, self._storage = document, storage
        self._slot = Slot(_folder() / f"{uuid.uuid4().hex}.recovery")
        self._warned = False
        self._job = Job(self)
        self._job.failed.connect(self._warn)
        self._timer = QTimer(self, singleShot=True, interval=FOLLOW_MS)
        self._timer.timeout.connect(self._write)
        document.history_changed.connect(self._follow)

    def restore(self, slot: Slot) -> None:
        """Open an abandoned slot's work as unsaved. The slot is kept, so a second crash loses nothing."""
        about, project = slot.read()
        self._document.load(project, Path(about.path) if about.path else None, about.name)
        self._document.open_scenario(about.scenario)
        self._storage.stamp = about.stamp
        self._document.undo_stack.resetClean()
        self.close()
        self._slot = slot

    def close(self) -> None:
        """The work was saved, or the user chose to drop it."""
        self._timer.stop()
        self._job.cancel()
        self._slot.empty()
        self._slot.release()

    def _follow(self) -> None:
        if not self._document.modified:
            self.close()
        elif not self._timer.isActive():  # not restarted, or steady editing would put it off for ever
            self._timer.start()

    def _write(self) -> None:
        document, slot = self._document, self._slot
        slot.take()
        path = str(document.path) if document.path else None
        about = About(document.name, path, self._storage.stamp, document.scenario)
        project, generation = document.project, slot.generation
        self._job.start(lambda _: slot.write(about, project, generation))

    def _warn(self, error: PalsError) -> None:
        if not self._warned:
            self._warned = True
            self._document.notify(self.tr("No recovery copy can be kept, so save often. {0}").format(error))
