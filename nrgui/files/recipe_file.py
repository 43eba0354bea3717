"""A plan's recipe lies beside it, in a file of its own.

In the plan itself, it would keep an older nrgui from opening every plan that was imported.
"""

import json
import os
from contextlib import suppress
from dataclasses import asdict
from pathlib import Path
from typing import Any

from nrgui.core.document.recipe import Habit, Recipe
from nrgui.files.atomic import replace_file
from nrgui.files.json_text import read_bytes
from solvers import InvalidPlan

_FORMAT = "nrgui recipe"


def recipe_path(plan_path: Path) -> Path:
    return plan_path.with_name(f"{plan_path.name}.recipe")


def write_recipe(recipe: Recipe, plan_path: Path) -> None:
    """Files are named from the plan's folder, so that the two can be moved together."""
    path = recipe_path(plan_path)
    if not recipe.files:
        with suppress(OSError):
            path.unlink()
        return
    files = [{"near": _relative(file, path.parent), "at": str(file)} for file in recipe.files]
    content = {"format": _FORMAT, **asdict(recipe), "files": files}
    replace_file(path, json.dumps(content, indent=1).encode())


def read_recipe(plan_path: Path) -> Recipe:
    """Raises `InvalidPlan` if it is damaged."""
    path = recipe_path(plan_path)
    if not path.is_file():
        return Recipe()
    try:
        content = json.loads(read_bytes(path))
        return Recipe(
            files=tuple(_found(each, path.parent) for each in content["files"]),
            habits=tuple(map(habit_of, content["habits"])),
            answers=_texts(content["answers"]),
            encoding=content["encoding"] and str(content["encoding"]),
            default_time=str(content["default_time"]),
            removes_missing=bool(content["removes_missing"]),
            skips_bad_rows=bool(content["skips_bad_rows"]),
            accepted=tuple(map(str, content["accepted"])),
            finished=tuple(map(str, content["finished"])),
        )
    except (OSError, ValueError, LookupError, TypeError, AttributeError, RecursionError):
        raise InvalidPlan([f"{path.name} is damaged, so the tables must be imported afresh."]) from None


def habit_of(content: Any) -> Habit:
    """Raises `LookupError`, `TypeError` or `AttributeError` for other JSON."""
    rulings = content.get("rulings", {})
    return Habit(
        str(content["title"]),
        content["kind"] and str(content["kind"]),
        {heading: name and str(name) for heading, name in content["columns"].items()},
        _texts(content.get("answers", {})),
        {
            heading: {value: bool(is_taken) for value, is_taken in each.items()}
            for heading, each in rulings.items()
        },
        _texts(content.get("used", {})),
    )


def _texts(content: Any) -> dict[str, str]:
    return {name: str(text) for name, text in content.items()}


def _relative(file: Path, folder: Path) -> str:
    try:
        return Path(os.path.relpath(file, folder)).as_posix()
    except ValueError:  # it is on another drive
        return str(file)


def _found(file: Any, folder: Path) -> Path:
    near = Path(os.path.normpath(folder.absolute() / file["near"]))
    return near if near.exists() else Path(file["at"])
