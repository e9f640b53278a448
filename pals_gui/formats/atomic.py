"""Writing a file so that a failure, even a power cut, leaves the old file whole."""

import errno
import os
import secrets
import stat
from contextlib import suppress
from pathlib import Path

from pals_gui.errors import InputError

_CAUSES = {
    errno.ENOSPC: "the disk is full. Free some space, or choose another disk",
    errno.EDQUOT: "your disk quota is used up. Free some space, or choose another disk",
    errno.EROFS: "the disk is read-only. Choose another place",
    errno.EACCES: "the folder is read-only, or another program has locked the file. Choose another place",
    errno.ENOENT: "its folder does not exist. Create the folder, or choose another",
}


def write_atomically(path: str | Path, data: bytes) -> None:
    """Write a temporary file beside the target, then rename it. Links are followed and permissions kept."""
    try:
        _replace(Path(os.path.realpath(path)), data)
    except OSError as error:
        cause = _CAUSES.get(error.errno or 0, f"{error.strerror or error}. Choose another name or place")
        raise InputError(f"Cannot write {path}: {cause}. Nothing on disk was changed.") from None


def _replace(target: Path, data: bytes) -> None:
    old = target.stat() if target.exists() else None
    if old and not stat.S_ISREG(old.st_mode):
        raise OSError("it is a folder or a device, not a file")
    # A rename would succeed on a read-only file, against the wish of whoever protected it.
    if old and not (old.st_mode & 0o222 and os.access(target, os.W_OK)):
        raise OSError("the file is read-only")
    temporary = target.with_name(f".{target.name[:40]}.{secrets.token_hex(4)}.tmp")
    try:
        with temporary.open("xb") as file:
            if old:
                _copy_permissions(old, temporary)
            file.write(data)
            file.flush()
            os.fsync(file.fileno())
        temporary.replace(target)
    except BaseException:
        with suppress(OSError):
            temporary.unlink()
        raise
    _sync_folder(target.parent)


def _copy_permissions(old: os.stat_result, path: Path) -> None:
    # Some file systems have no owners or modes, and only root may give a file away.
    if hasattr(os, "chown"):
        for owner in ((-1, old.st_gid), (old.st_uid, -1)):
            with suppress(OSError):
                os.chown(path, *owner)
    with suppress(OSError):
        path.chmod(stat.S_IMODE(old.st_mode))


def _sync_folder(folder: Path) -> None:
    """Make the rename durable. Windows cannot open a folder, and does not need to."""
    with suppress(OSError):
        handle = os.open(folder, os.O_RDONLY)
        try:
            os.fsync(handle)
        finally:
            os.close(handle)
