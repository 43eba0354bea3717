"""The import's settings in a plan file. Formats 1 and 2 have them in a `.recipe` file beside the plan."""

import json
import os
from collections.abc import Callable
from contextlib import suppress
from dataclasses import asdict
from datetime import datetime
from pathlib import Path
from typing import Any

from nrgui.core.document.import_settings import Habit, ImportSettings
from nrgui.core.shop import Shop
from nrgui.files.atomic import replace_file
from nrgui.files.json_text import read_bytes
from nrgui.files.said import read_said, said_fields
from solvers import InvalidPlan
from solvers.support.wording import listed

_FORMAT = "nrgui recipe"
_SELDOM_SAID = ("meanings", "units", "lists", "numbers_rows", "is_turned", "system")


def settings_fields(settings: ImportSettings, shop: Shop, plan_path: Path) -> dict[str, Any]:
    fields = _shared_fields(settings, plan_path)
    if settings.said:
        fields["said"] = said_fields(settings.said, shop)
    return fields | ({"exported": settings.exported} if settings.exported else {})


def write_recipe(settings: ImportSettings, plan_path: Path) -> None:
    content = {"format": _FORMAT, **_shared_fields(settings, plan_path)}
    replace_file(recipe_path(plan_path), json.dumps(content, indent=1).encode())


def remove_recipe(plan_path: Path) -> None:
    with suppress(OSError):
        recipe_path(plan_path).unlink()


def read_settings(
    plan: dict[str, Any], shop: Shop, plan_path: Path, on_notice: Callable[[str], None]
) -> ImportSettings:
    """Raises `InvalidPlan` if they are damaged."""
    recipe = recipe_path(plan_path)
    is_beside = plan["version"] < 3 and "import" not in plan and recipe.is_file()
    try:
        if (content := json.loads(read_bytes(recipe)) if is_beside else plan.get("import")) is None:
            return ImportSettings()
        return ImportSettings(
            files=_found(content["files"], plan_path.parent, on_notice),
            habits=tuple(map(habit_of, content["habits"])),
            answers=_texts(content["answers"]),
            encoding=content["encoding"] and str(content["encoding"]),
            default_time=str(content["default_time"]),
            removes_missing=bool(content["removes_missing"]),
            skips_bad_rows=bool(content["skips_bad_rows"]),
            accepted=tuple(map(str, content["accepted"])),
            said=read_said(content["said"], shop) if "said" in content else None,
            exported=datetime.fromisoformat(content["exported"]) if "exported" in content else None,
            rolled_off=tuple(map(str, content["finished"])),
        )
    except (OSError, ValueError, LookupError, TypeError, AttributeError, RecursionError):
        what = f"{recipe.name} is" if is_beside else "The plan's import settings are"
        raise InvalidPlan([f"{what} damaged, so the tables must be imported afresh."]) from None


def recipe_path(plan_path: Path) -> Path:
    return plan_path.with_name(f"{plan_path.name}.recipe")


def _shared_fields(settings: ImportSettings, plan_path: Path) -> dict[str, Any]:
    """Files are named from the plan's folder too, so that the plan and its tables can be moved together."""
    return {
        "files": [{"near": _relative(file, plan_path.parent), "at": str(file)} for file in settings.files],
        "habits": list(map(_habit_fields, settings.habits)),
        "answers": dict(settings.answers),
        "encoding": settings.encoding,
        "default_time": settings.default_time,
        "removes_missing": settings.removes_missing,
        "skips_bad_rows": settings.skips_bad_rows,
        "accepted": settings.accepted,
        "finished": settings.rolled_off,
    }


def _habit_fields(habit: Habit) -> dict[str, Any]:
    return {name: each for name, each in asdict(habit).items() if each or name not in _SELDOM_SAID}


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
        {heading: _texts(each) for heading, each in content.get("meanings", {}).items()},
        _texts(content.get("units", {})),
        tuple(map(str, content.get("lists", ()))),
        bool(content.get("numbers_rows")),
        bool(content.get("is_turned")),
        str(content.get("system", "")),
    )


def _texts(content: Any) -> dict[str, str]:
    return {name: str(text) for name, text in content.items()}


def _relative(file: Path, folder: Path) -> str:
    try:
        return Path(os.path.relpath(file, folder)).as_posix()
    except ValueError:  # it is on another drive
        return str(file)


def _found(files: Any, folder: Path, on_notice: Callable[[str], None]) -> tuple[Path, ...]:
    """The tables that lay in the plan's folder have all come along with it, or have all stayed behind."""
    near = [Path(os.path.normpath(folder.absolute() / file["near"])) for file in files]
    old = [Path(file["at"]) for file in files]
    own = [at for at, file in enumerate(files) if not file["near"].startswith("../")]
    have_come = any(near[at].exists() for at in own)
    found = tuple(
        path if path.exists() or (have_come and at in own) else old[at] for at, path in enumerate(near)
    )
    if behind := [str(found[at]) for at in own if found[at] != near[at]]:
        on_notice(f"The tables did not come along with this plan, so a refresh reads {listed(behind)}.")
    return found
