"""Jobs and live results, with work that waits until the test lets it go."""

import os
import threading
import time

import pytest
from msgspec.structs import replace
from PySide6.QtWidgets import QWidget

from pals_gui.controller.jobs import Job
from pals_gui.controller.live import Live
from pals_gui.controller.process import in_child_process
from pals_gui.errors import InputError, StoppedError
from pals_gui.model import edits
from pals_gui.model.numbers import parse_number


class Gated:
    """Gives the study's time, first as a partial result."""

    def __init__(self):
        self.gate, self.calls = threading.Event(), []

    def __call__(self, study, control):
        self.calls.append(study.time)
        control.partial(("partial", study.time))
        while not self.gate.wait(0.002):
            control.check()
        return ("final", study.time)


@pytest.fixture
def watched(qtbot, document):
    qtbot.addWidget(widget := QWidget())
    live = Live.of_study(document, "Test", analysis := Gated(), document, urgent=True)
    live.watch(widget)
    return live, analysis, widget


def set_time(document, value, merge_key=None):
    document.edit("Time", replace(document.study, time=value), merge_key)


def test_only_a_visible_result_is_computed_and_moving_computes_nothing(document, watched, answer):
    live, analysis, widget = watched
    analysis.gate.set()
    document.edit("Add", edits.add_vertex(replace(document.study, time=1), (0, 0)))
    assert not live.running
    widget.show()
    assert answer(live) == ("final", 1)
    document.edit("Move", edits.move(document.study, {"1": (5, 5)}))
    assert not live.running and not live.stale and analysis.calls == [1]


def test_a_late_result_is_dropped_and_an_old_one_is_stale(qtbot, document, watched, answer):
    live, analysis, widget = watched
    widget.show()
    qtbot.waitUntil(lambda: live.partial)
    seen = []
    live.updated.connect(lambda: seen.append((live.value, live.stale)))
    set_time(document, 2)
    analysis.gate.set()
    assert answer(live) == ("final", 2)
    assert seen[0] == (("partial", None), True) and ("final", None) not in dict(seen)


def test_results_keep_arriving_during_a_drag(qtbot, document, watched, answer):
    live, analysis, widget = watched
    widget.show()
    live.job.seconds = 10  # the longest grace, so that a busy machine does not end it
    seen = []
    live.updated.connect(lambda: seen.append((live.value, live.stale)))
    for value in (1, 2, 3):
        set_time(document, value, merge_key="drag")
    analysis.gate.set()
    assert answer(live) == ("final", 3) and not live.stale
    assert (("final", None), True) in seen and analysis.calls == [None, 3]
    assert document.undo_stack.count() == 1


def test_stop_keeps_a_partial_result_and_restart_finishes_it(qtbot, watched, answer):
    live, analysis, widget = watched
    widget.show()
    qtbot.waitUntil(lambda: live.partial)
    live.job.stop()
    assert live.stopped and live.value == ("partial", None) and not live.running
    analysis.gate.set()
    live.restart()
    assert answer(live) == ("final", None) and live.error is None


def test_an_unexpected_error_in_a_worker_is_reported(qtbot, document):
    job = Job(document)
    with qtbot.waitSignal(job.failed) as failure:
        job.start(lambda _: 1 / 0)
    assert "ZeroDivisionError" in str(failure.args[0])


def test_a_child_process_answers_refuses_dies_or_is_stopped(qtbot, document):
    job = Job(document)
    with qtbot.waitSignal(job.failed, timeout=60_000) as failure:
        job.start(lambda control: in_child_process(control, parse_number, "x", "p"))
    assert isinstance(failure.args[0], InputError)
    with qtbot.waitSignal(job.failed, timeout=60_000) as failure:
        job.start(lambda control: in_child_process(control, os._exit, 1))
    assert "without an answer" in str(failure.args[0])
    job.start(lambda control: in_child_process(control, time.sleep, 3600))
    with qtbot.waitSignal(job.failed) as failure:
        job.stop()
    assert isinstance(failure.args[0], StoppedError)
    with qtbot.waitSignal(job.finished, timeout=60_000) as success:
        job.start(lambda control: in_child_process(control, abs, -3))
    assert success.args == [3]
