"""Gathers the licences of all that the frozen program holds into one text."""

import json
import platform
import re
import shutil
import subprocess
import sys
import sysconfig
from collections.abc import Iterator
from importlib.metadata import Distribution, distribution
from pathlib import Path

from contents import UNUSED_MODULES, Item, is_from_system
from packaging.requirements import Requirement
from product import BUILD, PACKAGING

_PREFACE = """\
nrgui holds the work of others, under the licences below.

Qt and Qt for Python are used under the GNU Lesser General Public License,
version 3. They are unchanged shared libraries in the folder PySide6, beside
this program's other libraries. You may replace them with your own build of the
same version, and reverse-engineer the program to debug that. Their source, with
the notices of the third-party code in it, is at https://download.qt.io/.

OR-Tools holds libraries of others, unchanged. Abseil, SCIP and SoPlex are under
its own licence, HiGHS is under that of highspy, and the rest are listed after
it. Their sources are named at https://github.com/google/or-tools, in
cmake/dependencies.

Portions of this software are copyright The FreeType Project (freetype.org).
On Windows, the Visual C++ runtime libraries are Microsoft's, and are passed on
as they come with Python and Qt.
"""
_LICENCES = PACKAGING / "licences"  # a folder there has the texts for what lies inside that package
# For the packages that name their licence without holding it.
_TEXTS = {"LGPL": ["LGPL-3.0", "GPL-3.0"], "Apache": ["Apache-2.0"]}

Section = tuple[str, str]  # a title and a text


def write(binaries: list[Item]) -> Path:
    sections = [each for package in _packages() for each in _with_contents(package)]
    sections += [_python(), *_inside("Python"), _bootloader(), *_system_libraries(binaries)]
    sections += _inside("installer") if sys.platform == "win32" else ()
    contents = "".join(f"  {title}\n" for title, _ in sections)
    first_with, bodies, rule = dict[str, str](), [], "=" * 78
    for title, text in sections:
        first = first_with.setdefault(text, title)
        bodies.append(f"{rule}\n{title}\n{rule}\n{text if first == title else f'As {first}.'}\n")
    (path := BUILD / "THIRD-PARTY-NOTICES.txt").write_text("\n".join([_PREFACE, contents, *bodies]), "utf-8")
    return path


def _packages() -> list[Distribution]:
    found: dict[str, Distribution] = {}
    waiting = [distribution("nrgui")]
    while waiting:
        for need in map(Requirement, waiting.pop().requires or ()):
            is_held = need.name not in UNUSED_MODULES and (
                not need.marker or need.marker.evaluate({"extra": ""})
            )
            if is_held and (each := distribution(need.name)).name not in found:
                found[each.name] = each
                waiting.append(each)
    return [found[name] for name in sorted(found, key=str.lower)]


def _with_contents(package: Distribution) -> list[Section]:
    return [_section(package), *_compiled_in(package), *_inside(package.name)]


def _inside(name: str) -> Iterator[Section]:
    for path in sorted((_LICENCES / name).glob("*.txt")):
        yield f"{name}: {path.stem.replace('-', ' ')}", path.read_text("utf-8", errors="replace")


def _compiled_in(package: Distribution) -> Iterator[Section]:
    """A package that is written in Rust lists its crates. The texts of their licences are all held."""
    for file in (each for each in package.files or () if each.name.endswith(".cyclonedx.json")):
        crates = json.loads(file.read_text("utf-8"))["components"]
        lines = (
            f"{crate['name']} {crate['version']}, by {crate.get('author') or 'its authors'}: "
            + ", ".join(each["expression"] for each in crate["licenses"])
            for crate in crates
            if crate.get("scope") != "excluded"
        )
        yield f"{package.name}: what is compiled into it", "\n".join(lines)


def _section(package: Distribution) -> tuple[str, str]:
    """Qt's LicenseRef file is its commercial licence, which is not the one in use."""
    files = [
        file
        for file in package.files or ()
        if re.match(r"LICEN[CS]E(?!Ref)|COPYING|NOTICE|THIRD.PARTY", file.name, re.IGNORECASE)
        and file.suffix not in (".py", ".pyc")
    ]
    texts = [Path(str(file.locate())).read_text("utf-8", errors="replace") for file in files]
    if not texts:
        # In a field of its own, or failing that in its description.
        stated = next(
            iter(re.findall(r"License(?:-Expression)?: ([^\]\n]+)", package.read_text("METADATA") or "")), ""
        )
        names = [name for word, names in _TEXTS.items() if word in stated for name in names]
        texts = [stated, *((_LICENCES / f"{name}.txt").read_text("utf-8") for name in names)]
        if not names:
            sys.exit(
                f"{package.name} has no licence text, and names {stated!r}; add it to packaging/licences"
            )
    return f"{package.name} {package.version}", "\n\n".join(dict.fromkeys(texts))


def _python() -> tuple[str, str]:
    folders = (sysconfig.get_path("stdlib"), sys.base_prefix)
    licence = next(path for folder in folders for path in Path(folder).glob("LICENSE*.txt"))
    return f"Python {platform.python_version()}", licence.read_text("utf-8")


def _bootloader() -> tuple[str, str]:
    title, text = _section(distribution("pyinstaller"))
    return f"The bootloader of {title}", text


def _system_libraries(binaries: list[Item]) -> Iterator[tuple[str, str]]:
    """Only the portable archive holds these; the .deb uses the computer's own."""
    names = [f"*/{Path(item[1]).name}" for item in binaries if is_from_system(item)]
    if names and shutil.which("dpkg-query"):
        owners = subprocess.run(
            ["dpkg-query", "--search", *names], capture_output=True, text=True, check=False
        ).stdout
        for package in sorted({line.partition(":")[0] for line in owners.splitlines()}):
            if (path := Path("/usr/share/doc", package, "copyright")).exists():
                yield f"{package} (in the portable archive)", path.read_text("utf-8", errors="replace")
