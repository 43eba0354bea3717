"""Sets up a checkout and runs it: `python3 packaging/dev.py run [ARGUMENTS]` or `... test [ARGUMENTS]`.

It needs only Python 3.11 or later. Packages go into `.venv`, and the optimiser is compiled. On Debian and its
relatives, Qt's system libraries are installed too, which may ask for a password.
"""

import ctypes.util
import hashlib
import os
import shutil
import subprocess
import sys
from collections.abc import Iterable
from pathlib import Path

ROOT = Path(__file__).resolve().parents[1]
ENVIRONMENT = ROOT / ".venv"
PROGRAMS = ENVIRONMENT / ("Scripts" if os.name == "nt" else "bin")
CONSTRAINTS = ROOT / "packaging" / "constraints.txt"
_ALL_TESTS = ("--numprocesses", "2", "--dist", "loadfile")
_PREPARE = (PROGRAMS / "nrgui", "prepare")

# What Qt loads on Linux beyond its own wheel, and the Debian package of each.
QT_LIBRARIES = {
    "EGL": "libegl1",
    "GL": "libgl1",
    "X11-xcb": "libx11-xcb1",
    "dbus-1": "libdbus-1-3",
    "fontconfig": "libfontconfig1",
    "glib-2.0": "libglib2.0-0",
    "wayland-cursor": "libwayland-cursor0",
    "xcb-cursor": "libxcb-cursor0",
    "xcb-icccm": "libxcb-icccm4",
    "xcb-image": "libxcb-image0",
    "xcb-keysyms": "libxcb-keysyms1",
    "xcb-randr": "libxcb-randr0",
    "xcb-render-util": "libxcb-render-util0",
    "xcb-shape": "libxcb-shape0",
    "xcb-xkb": "libxcb-xkb1",
    "xkbcommon-x11": "libxkbcommon-x11-0",
}


def main(arguments: list[str]) -> int:
    if sys.version_info < (3, 11):  # noqa: UP036 - this script is what meets an old Python
        sys.exit("nrgui needs Python 3.11 or later.")
    if arguments[:1] not in (["run"], ["test"]):
        sys.exit(__doc__)
    is_new = set_up()
    if arguments[0] == "run":
        if is_new:
            subprocess.call(_PREPARE)
        return subprocess.call([PROGRAMS / "nrgui", *arguments[1:]])
    os.environ.pop(
        "PYTHONDONTWRITEBYTECODE", None
    )  # each process that a test starts would take twice as long
    linters = (["ruff", "check"], ["ruff", "format", "--check"], ["mypy"], ["lint-imports"])
    # Or else each process of the tests would compile the optimiser for itself.
    with subprocess.Popen(_PREPARE):
        failures = _failing(() if arguments[1:] else linters)
    failures += _failing([["pytest", *(arguments[1:] or _ALL_TESTS)]])
    for step in failures:
        print(f"Failed: {' '.join(step)}", file=sys.stderr)
    return 1 if failures else 0


def _failing(steps: Iterable[list[str]]) -> list[list[str]]:
    return [step for step in steps if subprocess.call([PROGRAMS / step[0], *step[1:]], cwd=ROOT)]


def set_up() -> bool:
    """Whether the Python packages are new."""
    try:
        install_system_packages()
        return install_python_packages()
    except subprocess.CalledProcessError as failure:
        sys.exit(f"Setting up failed at: {' '.join(map(str, failure.cmd))}")


def install_system_packages() -> None:
    if sys.platform != "linux":
        return
    missing = [package for library, package in QT_LIBRARIES.items() if not ctypes.util.find_library(library)]
    if not any(Path("/usr/share/fonts").rglob("*.[ot]tf")):
        missing.append("fonts-dejavu-core")
    if subprocess.call([sys.executable, "-c", "import ensurepip"], stderr=subprocess.DEVNULL):
        missing.append(f"python3.{sys.version_info.minor}-venv")
    apt_install(missing)


def install_tools(packages: dict[str, str]) -> None:
    """`packages` has the Debian package of each program."""
    apt_install([package for tool, package in packages.items() if not shutil.which(tool)])


def apt_install(missing: list[str]) -> None:
    if not missing:
        return
    if not shutil.which("apt-get"):
        print(f"This may need your system's versions of: {' '.join(missing)}", file=sys.stderr)
        return
    apt = ["sudo"] * (os.geteuid() != 0) + ["env", "DEBIAN_FRONTEND=noninteractive", "apt-get", "-qq"]
    print(f"Installing {' '.join(missing)}", flush=True)
    subprocess.call([*apt, "update"])  # one unreachable source must not stop the install
    subprocess.check_call([*apt, "install", "-y", "--no-install-recommends", *missing])


def install_python_packages() -> bool:
    recipe = (ROOT / "pyproject.toml").read_bytes() + CONSTRAINTS.read_bytes() + os.fsencode(ROOT)
    stamp, wanted = ENVIRONMENT / "installed.txt", hashlib.sha256(recipe).hexdigest()
    if stamp.exists() and stamp.read_text() == wanted:
        return False
    print("Installing the Python packages into .venv", flush=True)
    subprocess.check_call([sys.executable, "-m", "venv", ENVIRONMENT])
    pip = [PROGRAMS / "python", "-m", "pip", "install", "--quiet", "--disable-pip-version-check"]
    subprocess.check_call([*pip, "--constraint", CONSTRAINTS, "--editable", ".[dev]"], cwd=ROOT)
    stamp.write_text(wanted)
    return True


if __name__ == "__main__":
    sys.exit(main(sys.argv[1:]))
