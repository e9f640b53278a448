import subprocess
import sys
from contextlib import contextmanager
from pathlib import Path

import pytest
from msgspec.structs import replace

from pals_gui.controller import recovery
from pals_gui.views import app
from pals_gui.views.window import Window


@pytest.fixture(autouse=True)
def follow_quickly(monkeypatch):
    monkeypatch.setattr(recovery, "FOLLOW_MS", 1)


@contextmanager
def editor(task):
    command = [sys.executable, "-m", "tests.views.window.editor_process", task]
    with subprocess.Popen(command, cwd=Path(__file__).parents[3]) as process:
        try:
            yield process
        finally:
            process.kill()


def copies(home):
    return list((home / "recovery").glob("*.recovery"))


def retitle(window, title):
    window.document.edit_project("Title", replace(window.document.project, title=title))


def test_the_edits_of_a_killed_editor_are_offered_back(qtbot, window, user, editor_home):
    with editor("edit") as process:
        qtbot.waitUntil(lambda: len(copies(editor_home)) == 2 or process.poll() is not None, timeout=120_000)
        assert recovery.abandoned() == []  # not while that editor lives
    user.answers = ["Later", "Restore"]
    app.offer_recovery(window)
    assert not window.document.modified
    app.offer_recovery(window)
    assert sorted(each.document.project.title for each in Window.all) == ["first", "second"]
    assert all(each.document.modified and each.document.path is None for each in Window.all)
    assert len(copies(editor_home)) == 2 and recovery.abandoned() == []
    user.answers = ["Discard"]
    window.opener.new()
    assert not window.document.modified and len(copies(editor_home)) == 1


def test_closing_does_not_wait_for_work_that_ignores_stop():
    with editor("close_while_busy") as process:
        assert process.wait(timeout=120) == 0


def test_the_copy_goes_when_the_work_is_saved_or_discarded(qtbot, window, user, editor_home, tmp_path):
    retitle(window, "one")
    qtbot.waitUntil(lambda: len(copies(editor_home)) == 1)
    user.paths = [tmp_path / "saved.pals"]
    window.saver.save()
    assert not copies(editor_home)
    window.history.undo.trigger()
    qtbot.waitUntil(lambda: len(copies(editor_home)) == 1)
    user.answers = ["Discard"]
    window.close()
    assert not list((editor_home / "recovery").iterdir())


def test_a_damaged_copy_is_reported_once_and_kept(qtbot, window, user, editor_home):
    (editor_home / "recovery").mkdir()
    (editor_home / "recovery" / "old.recovery").write_text("{")
    user.answers = ["Restore", "OK"]
    app.offer_recovery(window)
    qtbot.waitUntil(lambda: not user.answers)
    assert (editor_home / "recovery" / "old.damaged").exists() and not copies(editor_home)


def test_the_user_is_told_when_no_copy_can_be_kept(qtbot, window, editor_home):
    (editor_home / "recovery").write_text("a file where the folder should be")
    retitle(window, "one")
    qtbot.waitUntil(lambda: any("No recovery copy" in notice.message for notice in window.document.notices))


def test_an_unexpected_error_is_logged_and_shown(qtbot, window, user, editor_home):
    user.answers = ["OK"]
    app.ErrorReporter(window).report(KeyError, KeyError("lost"), None)
    qtbot.waitUntil(lambda: not user.answers)
    assert "lost" in user.asked[0] and "lost" in (editor_home / "pals.log").read_text()
