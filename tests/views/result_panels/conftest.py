import pytest

from tests.views.result_panels.gestures import settle


@pytest.fixture
def show(qtbot, document, results):
    """`show(Panel, key, project)` opens a page at the dock's size, and gives it once it has its answer."""
    panels = []

    def open_page(kind, key, project=None):
        if project:
            document.load(project)
        panels.append(panel := kind(document, results))
        qtbot.addWidget(panel)
        panel.resize(1366, 210)
        panel.open(key)
        panel.show()
        panel.activateWindow()
        return settle(qtbot, panel.page)

    yield open_page
    panels.clear()
