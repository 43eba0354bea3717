"""Where the icons, examples and manual are: inside the package once installed, beside it in a checkout."""

from pathlib import Path

_PACKAGE = Path(__file__).resolve().parents[1]
RESOURCES = _PACKAGE / "resources" if (_PACKAGE / "resources").is_dir() else _PACKAGE.parent / "resources"
NOTICES = RESOURCES / "THIRD-PARTY-NOTICES.txt"  # only in the frozen program
MANUAL = RESOURCES.parent / "docs"
