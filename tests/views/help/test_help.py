import re
from urllib.parse import unquote, urlsplit

import pytest
from PySide6.QtCore import Qt
from PySide6.QtGui import QImage
from PySide6.QtWidgets import QLabel, QPushButton, QWidget

from pals_gui.formats.resources import MANUAL_FOLDER
from pals_gui.views.help import manual
from pals_gui.views.help.about import AboutDialog
from pals_gui.views.help.actions import HelpActions
from pals_gui.views.help.viewer import ManualWindow


@pytest.fixture
def window(qtbot, tmp_path):
    filler = "Filler.\n\n" * 80
    (tmp_path / "tutorial.md").write_text(
        "# First\n\n[onwards](other.md#far-down) and [source](../run.py)\n\n![wide](wide.png)\n"
    )
    (tmp_path / "other.md").write_text(f"# Other\n\n{filler}## Far `down`\n\nA needle.\n\n{filler}")
    picture = QImage(3000, 600, QImage.Format.Format_RGB32)
    picture.fill("red")
    picture.save(str(tmp_path / "wide.png"))
    made = ManualWindow(folder=tmp_path)
    qtbot.addWidget(made)
    made.show()
    return made


def place_of(view, words):
    cursor = view.document().find(words)
    cursor.setPosition(cursor.selectionStart() + 2)
    return view.cursorRect(cursor).center()


def test_a_link_opens_its_page_at_its_heading_and_back_returns(window, qtbot):
    view = window.view
    qtbot.mouseClick(view.viewport(), Qt.MouseButton.LeftButton, pos=place_of(view, "onwards"))
    assert window.contents.currentItem().text() == "Other"
    assert 0 <= place_of(view, "Far down").y() < 100
    view.backward()
    assert window.contents.currentItem().text() == "First"


def test_a_link_that_leaves_the_manual_is_plain_text(window):
    assert window.view.anchorAt(place_of(window.view, "source")) == ""


def test_a_wide_picture_is_shown_and_fits(window):
    for width in (1000, 700):
        window.resize(width, 600)
        shown = window.view.viewport().grab().toImage()
        assert shown.pixelColor(shown.width() - 50, 150).name() == "#ff0000"
        assert window.view.horizontalScrollBar().maximum() == 0


def test_search_lists_the_pages_that_hold_the_words(window, qtbot):
    qtbot.keyClicks(window.search, "NEEDLE")
    assert window.contents.isRowHidden(0)
    assert window.view.textCursor().selectedText() == "needle"
    qtbot.keyClick(window.search, Qt.Key.Key_Return)
    assert window.isVisible()


def test_about_gives_credit_and_leads_to_the_rest(qtbot):
    parent = QWidget()
    qtbot.addWidget(parent)
    actions = HelpActions(parent)
    actions.about.trigger()
    about = parent.findChild(AboutDialog)
    assert any("Topology Zoo" in label.text() for label in about.findChildren(QLabel))
    button = next(button for button in about.findChildren(QPushButton) if "Credits" in button.text())
    qtbot.mouseClick(button, Qt.MouseButton.LeftButton)
    assert "Perminov" in actions.manual_window.view.toPlainText()


def test_every_link_and_picture_of_the_real_manual_leads_somewhere():
    rendered = {page.name: manual.page_html(page) for page in manual.pages()}
    assert "credits.md" in rendered
    for page in manual.pages():
        for target in map(urlsplit, re.findall(r"\]\(([^)\s]+)\)", page.text)):
            name = unquote(target.path) or page.name
            if target.scheme or name.startswith("../"):
                continue
            assert (MANUAL_FOLDER / name).is_file(), f"{page.name} links to {name}"
            if target.fragment:
                assert f'name="{target.fragment}"' in rendered[name], (
                    f"{page.name} links to {target.geturl()}"
                )


def test_the_manual_opens_at_the_top_of_the_tutorial_with_its_pictures_fitted(qtbot):
    made = ManualWindow()
    qtbot.addWidget(made)
    with qtbot.waitExposed(made):
        made.show()
    view = made.view
    assert made.contents.currentItem().text() == "Tutorial"
    assert view.verticalScrollBar().value() == 0 and view.horizontalScrollBar().maximum() == 0
    picture = view.document().find("\ufffc").block()
    assert picture.blockFormat().lineHeight() == 100
