"""Says why the program cannot go on, also where it has no console and no Qt."""

import ctypes
import shutil
import subprocess
import sys

_ERROR_IN_FRONT = 0x10010  # Windows' flags for a message box
_APPLESCRIPT = ("on run words_given", 'display alert "nrgui" message item 1 of words_given', "end run")


def has_console() -> bool:
    """Started from a desktop, a program has no standard error on Windows, and one that nobody reads
    elsewhere."""
    if sys.stderr is None:
        return False
    opens_window = getattr(sys, "frozen", False) and all(each.endswith(".nrplan") for each in sys.argv[1:])
    return sys.platform == "win32" or sys.stderr.isatty() or not opens_window


def alert(text: str) -> None:
    print(f"nrgui: {text}", file=sys.stderr, flush=True)
    if not has_console():
        _show_box(text[0].upper() + text[1:])


def _show_box(text: str) -> None:
    if sys.platform == "win32":
        ctypes.windll.user32.MessageBoxW(None, text, "nrgui", _ERROR_IN_FRONT)
        return
    commands = (
        ["osascript", *(part for line in _APPLESCRIPT for part in ("-e", line)), text],
        ["zenity", "--error", "--no-markup", "--title=nrgui", f"--text={text}"],
        ["kdialog", "--title", "nrgui", "--error", text],
        ["xmessage", "-center", text],
    )
    if command := next((each for each in commands if shutil.which(each[0])), None):
        subprocess.run(command, check=False)
