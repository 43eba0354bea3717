"""Where unsaved work and the error log are kept."""

import os
from pathlib import Path

from platformdirs import user_state_path


def user_folder() -> Path:
    return Path(os.environ.get("NRGUI_STATE_DIR") or user_state_path("nrgui", appauthor=False))
