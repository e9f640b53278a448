import errno
import os
from pathlib import Path

import pytest

from pals_gui.errors import InputError
from pals_gui.formats.atomic import write_atomically


@pytest.fixture
def old(tmp_path):
    (tmp_path / "work.pals").write_bytes(b"old")
    return tmp_path / "work.pals"


@pytest.mark.parametrize(
    ("owner", "step", "code", "words"),
    [
        (os, "fsync", errno.ENOSPC, "disk is full"),
        (Path, "open", errno.EACCES, "folder is read-only"),
        (Path, "replace", errno.EIO, "Input/output"),
    ],
)
def test_a_failed_save_leaves_only_the_old_file(old, monkeypatch, owner, step, code, words):
    def fail(*arguments):
        raise OSError(code, os.strerror(code))

    with monkeypatch.context() as patch, pytest.raises(InputError, match=words):
        patch.setattr(owner, step, fail)
        write_atomically(old, b"new")
    assert [(path, path.read_bytes()) for path in old.parent.iterdir()] == [(old, b"old")]


def test_a_read_only_file_is_respected(old):
    old.chmod(0o444)
    with pytest.raises(InputError, match="file is read-only"):
        write_atomically(old, b"new")
    assert old.read_bytes() == b"old"


def test_a_folder_or_a_missing_folder(tmp_path):
    for path, words in ((tmp_path, "is a folder"), (tmp_path / "absent" / "a.pals", "does not exist")):
        with pytest.raises(InputError, match=words):
            write_atomically(path, b"new")


@pytest.mark.skipif(os.name == "nt", reason="needs POSIX modes and links")
def test_links_and_permissions_are_kept(old):
    old.chmod(0o640)
    link = old.with_name("link.pals")
    link.symlink_to(old)
    write_atomically(link, b"new")
    assert (link.is_symlink(), old.read_bytes(), old.stat().st_mode & 0o777) == (True, b"new", 0o640)
