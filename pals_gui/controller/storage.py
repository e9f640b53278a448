"""The document's file on disk: saving it, and noticing that another program has changed it."""

from pathlib import Path

from pals_gui.controller import settings
from pals_gui.controller.document import Document
from pals_gui.formats import project_file
from pals_gui.formats.atomic import write_atomically
from pals_gui.model.project import Project

Stamp = tuple[int, int]
"""A file's time of change and its size."""


def stamp_of(path: Path) -> Stamp | None:
    try:
        status = path.stat()
    except OSError:
        return None
    return status.st_mtime_ns, status.st_size


class Storage:
    def __init__(self, document: Document) -> None:
        self._document = document
        self.stamp: Stamp | None = None
        """Of the file as it was read or last saved."""
        self._noticed: Stamp | None = None

    def adopt(self, project: Project, path: Path, stamp: Stamp | None) -> None:
        """Show a project file, which Save will write back to."""
        self.stamp = stamp
        self._document.load(project, path)

    def changed_elsewhere(self) -> bool:
        """A file that was deleted has not changed in this sense: saving it again harms nothing."""
        path = self._document.path
        return path is not None and stamp_of(path) not in (self.stamp, None)

    def newly_changed_elsewhere(self) -> bool:
        """True once for each change."""
        before, self._noticed = self._noticed, stamp_of(self._document.path) if self._document.path else None
        return self._noticed != before and self.changed_elsewhere()

    def save(self, path: Path) -> None:
        """If this raises, both the old file and the document are as they were."""
        document = self._document
        write_atomically(path, project_file.encode(document.project))
        self.stamp, document.path, document.name = stamp_of(path), path, path.stem
        document.undo_stack.setClean()
        document.history_changed.emit()
        settings.remember(path)
