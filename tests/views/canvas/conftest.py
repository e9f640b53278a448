import pytest
from msgspec.structs import replace

from pals_gui.model.generators import grid
from pals_gui.model.laws import Fixed
from pals_gui.model.project import Project
from pals_gui.model.study import Study
from pals_gui.views.canvas.view import Canvas
from tests.views.gestures import settle


@pytest.fixture
def canvas(qtbot, document, results):
    """Empty, with a default law of 0.9."""
    document.load(Project(Study(default_law=Fixed(0.9))))
    made = Canvas(document, results)
    qtbot.addWidget(made)
    made.resize(800, 500)
    with qtbot.waitActive(made):
        made.show()
        made.activateWindow()
    made.setFocus()
    return made


@pytest.fixture
def show(qtbot, canvas, document):
    """`show(study)` opens it and waits until it is painted."""

    def load(study):
        document.load(Project(study))
        settle(qtbot, canvas)

    return load


@pytest.fixture
def ladder(show):
    """1 - 3 - 5 over 2 - 4 - 6, with poles 1 and 6. e1, e4 and e7 are the rungs, and e2 joins 1 and 3."""
    study = replace(grid(2, 3), default_law=Fixed(0.9))
    show(study)
    return study
