"""What goes into the frozen program. The self-test shows whether too much was left out."""

import json
import os
import re
import subprocess
import sys
from importlib.metadata import distribution
from pathlib import Path

from product import PACKAGING, ROOT, SYSTEM_LIBRARIES

from solvers.support.compiling import SHIPPED

Item = tuple[str, str, str]  # PyInstaller's: the place in the program, the source, and the type

_TOOLS = ["setuptools", "pkg_resources", "pytest", "_pytest", "hypothesis", "mypy", "pygments", "rich"]
_STANDARD = ["tkinter", "curses", "readline", "sqlite3", "ssl", "_ssl", "_hashlib"]
_QT = ["Network", "Qml", "Quick", "Sql", "Test", "DBus", "Xml", "UiTools", "Designer"]
UNUSED_MODULES = [
    *_TOOLS,
    *_STANDARD,
    *(f"PySide6.Qt{name}" for name in _QT),
    *("pandas", "pyqtgraph.examples", "pyqtgraph.opengl"),
    *("numba.tests", "numba.np.ufunc.tbbpool", "numba.np.ufunc.omppool"),
]
_UNUSED_FILES = re.compile(
    r"PySide6/(Qt/)?(translations|qml)/"
    r"|/plugins/(egldeviceintegrations|generic|networkinformation|tls|wayland-graphics-integration-client|xcbglintegrations)/"
    r"|/plugins/imageformats/(?!(lib)?q(svg|ico)\.)"
    r"|/plugins/platforms/(lib)?q(eglfs|linuxfb|minimal|vkkhrdisplay|vnc|direct2d)"
    r"|/plugins/platformthemes/libqgtk3|virtualkeyboard|opengl32sw"
    r"|^(ucrtbase|api-ms-win-.*)\.dll"  # Windows 10 has its own
    r"|pulp/solverdir/|pyqtgraph/(colors/maps|examples)/|\.(pyi|h|hpp|c|cu|pxd)$"
)
# A copy of these would shadow the computer's own, which its drivers, fonts and themes were built for.
_FROM_THE_COMPUTER = re.compile(
    r"lib(stdc\+\+|gcc_s|X11|X11-xcb|fontconfig|freetype|glib-2.0|gthread-2.0|gobject-2.0|gio-2.0|dbus-1|z|cups|wayland-client)\.so"
)


def engine_modules() -> list[str]:
    """Methods and questions are loaded by name, where PyInstaller cannot follow."""
    files = (path.relative_to(ROOT).with_suffix("") for path in sorted((ROOT / "solvers").rglob("*.py")))
    return [".".join(path.parts).removesuffix(".__init__") for path in files]


def solver_libraries() -> list[tuple[str, str]]:
    """On Windows OR-Tools loads its own by path, where PyInstaller cannot follow."""
    if sys.platform != "win32":
        return []
    folder = Path(str(distribution("ortools").locate_file("ortools/.libs")))
    return [(str(path), "ortools/.libs") for path in folder.glob("*.dll")]


def kernels() -> list[Item]:
    """So that the first solve has nothing to compile."""
    environment = {name: value for name, value in os.environ.items() if not name.startswith("NUMBA_CPU")}
    listing = subprocess.check_output([sys.executable, PACKAGING / "list_kernels.py"], env=environment)
    folder = SHIPPED.relative_to(ROOT)
    return [(str(folder / Path(path).name), path, "DATA") for path in json.loads(listing)]


def trimmed(binaries: list[Item], datas: list[Item]) -> tuple[list[Item], list[Item]]:
    binaries = [item for item in binaries if not _UNUSED_FILES.search(_place(item))]
    if sys.platform == "linux":
        binaries = _linked([item for item in binaries if not _FROM_THE_COMPUTER.match(item[0])])
        SYSTEM_LIBRARIES.write_text("".join(f"{item[0]}\n" for item in binaries if is_from_system(item)))
    kept = {_place(item) for item in binaries}
    return binaries, [
        item
        for item in datas
        if not _UNUSED_FILES.search(_place(item))
        and (item[2] != "SYMLINK" or sys.platform != "linux" or item[1] in kept)
    ]


def is_from_system(item: Item) -> bool:
    return item[1].startswith(("/lib/", "/lib64/", "/usr/lib/", "/usr/lib64/")) and "python" not in item[1]


def _place(item: Item) -> str:
    return item[0].replace("\\", "/")


def _linked(binaries: list[Item]) -> list[Item]:
    """Python's modules, Qt's plugins, what is loaded by name, and the libraries that these link to."""
    by_name = {Path(item[0]).name: item for item in binaries}
    waiting = [
        item
        for item in binaries
        if item[2] == "EXTENSION" or re.search("/plugins/|libpython|llvmlite", item[0])
    ]
    needed = set(waiting)
    while waiting:
        headers = subprocess.check_output(["objdump", "--private-headers", waiting.pop()[1]], text=True)
        for name in re.findall(r"NEEDED +(\S+)", headers):
            if (item := by_name.get(name)) and item not in needed:
                needed.add(item)
                waiting.append(item)
    return [item for item in binaries if item in needed]


def strip(folder: Path) -> None:
    """Only Python's own libraries and LLVM: strip can break one that its wheel has patched."""
    for pattern in ("libpython*", "lib-dynload/*.so", "libllvmlite.so"):
        for path in (each for each in folder.rglob(pattern) if not each.is_symlink()):
            subprocess.check_call(["strip", "--strip-unneeded", path])
            subprocess.check_call(["patchelf", "--remove-rpath", path])  # a folder of the building computer
