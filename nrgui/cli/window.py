"""`nrgui [PLAN]`: opens the window, or says why it cannot."""

import os
import sys
from pathlib import Path

from nrgui.cli.output import BAD_INPUT
from nrgui.core.alert import alert, has_console
from nrgui.core.error_log import log_error

_WITHOUT_A_WINDOW = "To optimise a plan without a window, use: nrgui solve PLAN"


def has_display() -> bool:
    return sys.platform in ("win32", "darwin") or any(
        map(os.environ.get, ("DISPLAY", "WAYLAND_DISPLAY", "QT_QPA_PLATFORM"))
    )


def open_window(path: Path | None) -> int:
    if not has_display():
        return _refuse("there is no display")
    try:
        from nrgui.ui.window.application import run
    except ImportError as error:
        return _refuse(f"Qt cannot load ({error})")
    return run(path, _refuse)


def _refuse(reason: str) -> int:
    advice = _WITHOUT_A_WINDOW if has_console() else log_error(sys.exception() or RuntimeError(reason))
    alert(f"cannot open the window: {reason}.\n{advice}")
    return BAD_INPUT
