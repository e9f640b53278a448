"""Run every `pals` command and every Python example that the manual shows."""

import re
import shlex
import shutil
from pathlib import Path

import pytest

import pals_gui
from pals_gui.formats.resources import EXAMPLES_FOLDER
from tests.cli.running import pals

ROOT = Path(__file__).parents[1]
PAGES = [ROOT / "README.md", *sorted((ROOT / "docs").glob("*.md"))]
_BLOCK = re.compile(r"^ *```(\w*)\n(.*?)^ *```", re.MULTILINE | re.DOTALL)
_COMMAND = re.compile(r"^ *(?:\$ )?(?:pals|python run\.py(?! test)) +(.+)", re.MULTILINE)


@pytest.mark.filterwarnings("ignore::UserWarning")
@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
def test_what_the_page_shows_works(page, reference, tmp_path, monkeypatch, qapp):
    """In order, among the examples and the reference networks. A shown output must be the real one."""
    for folder in (EXAMPLES_FOLDER, reference):
        shutil.copytree(folder, tmp_path, dirs_exist_ok=True)
    shutil.copytree(EXAMPLES_FOLDER, tmp_path / "resources" / "examples")
    monkeypatch.chdir(tmp_path)
    monkeypatch.setattr("pals_gui.views.app.run", lambda path: 0)
    names = {}
    for language, code in _BLOCK.findall(page.read_text(encoding="utf-8")):
        if language == "python":
            exec(code, names)
        elif language in ("sh", "bash", "console"):
            printed = []
            for line in _COMMAND.findall(code.replace("\\\n", "")):
                run = pals(*shlex.split(re.split(r" [|>]", line)[0], comments=True))
                assert run.status == 0, f"pals {line}: {run.err}"
                printed += run.out.splitlines()
            if language == "console" and printed:
                shown = [line for line in code.splitlines() if not line.startswith(("$", "…"))]
                assert not set(shown) - {"", *printed}


def test_the_manual_names_the_whole_public_api():
    text = (ROOT / "docs" / "python.md").read_text(encoding="utf-8")
    assert not [name for name in pals_gui.__all__ if f"`{name}" not in text]
