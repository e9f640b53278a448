# The PyInstaller recipe, which build.py runs. PyInstaller supplies SPECPATH, workpath and the capitalised names.
import sys
from importlib.metadata import version
from importlib.util import find_spec
from pathlib import Path

from PyInstaller.utils.hooks import collect_data_files, collect_submodules, copy_metadata
from PySide6.QtGui import QImageReader

from pals_gui.formats.resources import APP_ICON

here = Path(SPECPATH)


def icon():
    """PyInstaller makes the .ico or .icns from a PNG. On Linux the desktop entry names the SVG instead."""
    if sys.platform == "linux":
        return None
    path = str(Path(workpath) / "pals.png")
    reader = QImageReader(str(APP_ICON))
    reader.setScaledSize(reader.size() * 4)
    reader.read().save(path)
    return path


analysis = Analysis(
    [find_spec("pals_gui.__main__").origin],
    datas=[
        *collect_data_files("pals_gui"),
        # Each library's metadata holds its licence. Qt's wheel has none, so those texts are added.
        *copy_metadata("pals-gui", recursive=True),
        (str(here / "licences"), "licences"),
    ],
    # Formats and engines are imported late, some by name.
    hiddenimports=collect_submodules("pals_gui"),
    # readline is under the GPL, and nothing here uses it.
    excludes=["readline", "tkinter", "PIL"],
    # numba finds a kernel's cache by the path of its source file.
    module_collection_mode={"pals_gui.engines": "py"},
)
modules = PYZ(analysis.pure)


def program(name, **options):
    return EXE(modules, analysis.scripts, exclude_binaries=True, name=name, icon=icon(), upx=False, **options)


programs = [program("pals", console=True)]
if sys.platform != "linux":
    # There, a program with a console opens a terminal beside its window.
    programs.append(program("pals-editor", console=False, argv_emulation=sys.platform == "darwin"))
folder = COLLECT(*programs, analysis.binaries, analysis.datas, name="pals", upx=False)

if sys.platform == "darwin":
    BUNDLE(
        folder,
        name="PALS.app",
        icon=icon(),
        version=version("pals-gui"),
        info_plist={
            "CFBundleExecutable": "pals-editor",
            "CFBundleDocumentTypes": [
                {
                    "CFBundleTypeName": "PALS project",
                    "CFBundleTypeExtensions": ["pals"],
                    "CFBundleTypeRole": "Editor",
                }
            ],
        },
    )
