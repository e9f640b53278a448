"""Where the files that ship with PALS are, in a checkout, an installed wheel or the bundle."""

from importlib.resources import files
from pathlib import Path

_ROOT = Path(str(files("pals_gui.resources")))

EXAMPLES_FOLDER = _ROOT / "examples"
APP_ICON = _ROOT / "icons" / "pals.svg"
# Installing copies docs/ to resources/manual/. A checkout reads it where it is.
MANUAL_FOLDER = _ROOT / "manual" if (_ROOT / "manual").is_dir() else _ROOT.parent / "docs"
