"""The shop's rows as JSON, by their declared types. Each field is a key, left out where it has its default.

A null counts as left out, so where None is not the default it is written as false.
"""

from collections.abc import Callable, Mapping
from dataclasses import MISSING, fields, is_dataclass
from enum import Enum
from functools import cache, partial
from types import NoneType, UnionType
from typing import Any, Union, get_args, get_origin, get_type_hints

from nrgui.core.clock.moments import read_iso
from nrgui.core.shop import Order, Task
from nrgui.core.shop.orders import TYPABLE
from nrgui.core.shop.times import Length, When
from nrgui.files.json_text import Ambiguous
from solvers.model.problem import Quantity
from solvers.model.validation.review import is_number, is_text, is_whole
from solvers.support.wording import did_you_mean, shown

Reader = Callable[[Any], Any]


class Unreadable(ValueError):
    def __init__(self, text: str) -> None:
        self.text = text
        self.path: list[str] = []  # from the inside out

    def message(self, place: str) -> str:
        return f"{', '.join([place, *reversed(self.path)])}: {self.text}"


def written(value: Any) -> Any:
    if is_dataclass(value):
        kind: type = type(value)
        pairs = ((name, getattr(value, name), default) for name, default in _defaults(kind).items())
        return {
            name: False if each is None else written(each) for name, each, default in pairs if each != default
        }
    if isinstance(value, tuple | list):
        return list(map(written, value))
    if isinstance(value, dict | Mapping):
        return {key: False if each is None else written(each) for key, each in value.items()}
    return value


def read(kind: Any, value: object, has_clock: bool) -> Any:
    """Raises `Unreadable`."""
    return _reader(kind, has_clock)(value)


@cache
def _defaults(kind: type) -> dict[str, object]:
    return {
        each.name: each.default if each.default_factory is MISSING else each.default_factory()
        for each in fields(kind)
    }


@cache
def _reader(kind: Any, has_clock: bool) -> Reader:
    origin, parts = get_origin(kind), get_args(kind)
    if kind == When:
        return _moment if has_clock else partial(_checked, is_whole, "a whole step")
    if kind in (Length, Quantity):
        return partial(_checked, is_number, "a number")
    if origin in (Union, UnionType):
        others = tuple(each for each in parts if each is not NoneType)
        inner = _reader(others[0] if len(others) == 1 else Quantity, has_clock)
        return lambda value: None if value is False else inner(value)
    if origin is tuple:
        return partial(_list, _reader(parts[0], has_clock))
    if origin is Mapping:
        return partial(_mapping, _reader(parts[1], has_clock))
    if is_dataclass(kind):
        assert isinstance(kind, type)
        return partial(_row, kind, _field_readers(kind, has_clock))
    if issubclass(kind, Enum):
        names = [each.value for each in kind]
        return lambda value: kind(_checked(names.__contains__, f"one of {', '.join(names)}", value))
    wanted = {str: "text", int: "a whole number", bool: "true or false"}[kind]
    return partial(_checked, is_text if kind is str else is_whole if kind is int else _is_flag, wanted)


def _field_readers(kind: type, has_clock: bool) -> dict[str, Reader]:
    hints = get_type_hints(kind, include_extras=True)
    readers = {name: _reader(hint, has_clock) for name, hint in hints.items() if name != "typed"}
    if kind is Order:
        typable = {name: each for name, each in _field_readers(Task, has_clock).items() if name in TYPABLE}
        readers["typed"] = partial(_mapping, partial(_fields, typable))
    return readers


def _is_flag(value: object) -> bool:
    return isinstance(value, bool)


def _checked(is_sound: Callable[[Any], object], wanted: str, value: Any) -> Any:
    if not is_sound(value):
        raise Unreadable(f"it must be {wanted}, not {shown(value)}")
    return value


def _moment(value: object) -> When:
    try:
        return read_iso(value)
    except ValueError as fault:
        raise Unreadable(f"it {fault}") from None


def _within(place: str, reader: Reader, value: object) -> Any:
    try:
        return reader(value)
    except Unreadable as fault:
        fault.path.append(place)
        raise


def _list(reader: Reader, value: object) -> tuple[Any, ...]:
    if not isinstance(value, list):
        raise Unreadable(f"it must be a list, not {shown(value)}")
    return tuple(_within(f"row {position}", reader, each) for position, each in enumerate(value, 1))


def _members(value: object) -> dict[str, Any]:
    if not isinstance(value, dict):
        raise Unreadable(f"it must be an object, not {shown(value)}")
    if isinstance(value, Ambiguous):
        raise Unreadable(f"the key {shown(value.repeated[0])} is repeated")
    return value


def _mapping(reader: Reader, value: object) -> dict[str, Any]:
    pairs = _members(value).items()
    return {_checked(is_text, "text", key): _within(shown(key), reader, each) for key, each in pairs}


def _fields(readers: Mapping[str, Reader], value: object) -> dict[str, Any]:
    members = _members(value)
    for key in (key for key in members if key not in readers):
        hint = did_you_mean(key, readers) or f"; the known ones are {', '.join(readers)}"
        raise Unreadable(f"unknown key {shown(key)}{hint}")
    return {key: _within(key, readers[key], each) for key, each in members.items() if each is not None}


def _row(kind: type, readers: Mapping[str, Reader], value: object) -> Any:
    found = _fields(readers, value)
    for name in (
        name for name, default in _defaults(kind).items() if default is MISSING and name not in found
    ):
        raise Unreadable(f'"{name}" is missing')
    return kind(**found)
