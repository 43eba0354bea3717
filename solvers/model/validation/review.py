"""The errors found so far, and the checks of single values that add to them."""

from collections import Counter
from collections.abc import Collection, Mapping
from decimal import Decimal
from functools import cached_property
from typing import Any, TypeGuard

from solvers.model import limits
from solvers.model.decimals import decimal_places
from solvers.model.limits import MAX_STEP, MAX_TOTAL
from solvers.model.problem import Job, Problem, Quantity
from solvers.support.wording import did_you_mean, shown

_MOST_SUGGESTIONS = 20  # each one compares a name with all the others


def row_name(kind: str, name: object, position: int) -> str:
    """How a message refers to a row: by its name, or by its position where it has none."""
    return f"{kind} {shown(name)}" if is_name(name) else f"{kind} number {position + 1}"


def supply_name(material: str, position: int) -> str:
    return f"{material}, supply number {position + 1}"


def is_name(value: object) -> TypeGuard[str]:
    return is_text(value) and bool(value.strip())


def is_text(value: object) -> TypeGuard[str]:
    """Half a surrogate pair is no text: it could never be saved."""
    return isinstance(value, str) and (value.isascii() or value == value.encode(errors="replace").decode())


def is_number(value: object) -> TypeGuard[Quantity]:
    return is_whole(value) or (isinstance(value, Decimal) and value.is_finite())


def is_whole(value: object) -> TypeGuard[int]:
    return isinstance(value, int) and not isinstance(value, bool)


class Review:
    """A check that returns something says whether the value is sound."""

    def __init__(self, problem: Problem) -> None:
        self.problem = problem
        self.errors: list[str] = []
        self.machines = {name for name in problem.machines if isinstance(name, str)}
        self.materials = {row.id: row for row in problem.materials if isinstance(row.id, str)}
        self.crews = {row.id: row for row in problem.crews if isinstance(row.id, str)}

    @cached_property
    def jobs(self) -> dict[str, Job]:
        return {row.id: row for row in self.problem.jobs if isinstance(row.id, str)}

    def text(self, place: str, field: str, value: object) -> bool:
        if not is_text(value):
            self.errors.append(f"{place}: {field} must be text, not {shown(value)}")
        return is_text(value)

    def flag(self, place: str, field: str, value: object) -> None:
        if not isinstance(value, bool):
            self.errors.append(f"{place}: {field} must be true or false, not {shown(value)}")

    def mapping(self, place: str, field: str, value: object, example: str) -> Mapping[Any, Any]:
        """The value, or else an empty one."""
        if isinstance(value, dict | Mapping):
            return value
        self.errors.append(f"{place}: {field} must be like {example}, not {shown(value)}")
        return {}

    def info(self, place: str, info: object) -> None:
        if info == {}:
            return
        for heading, text in self.mapping(place, "info", info, '{"Customer": "Harbour works"}').items():
            if not is_name(heading):
                self.errors.append(f"{place}: a heading of its info cannot be {shown(heading)}")
            if not is_text(text):
                self.text(place, f"its info {shown(heading)}", text)

    def names(self, kind: str, names: Collection[object]) -> None:
        self.errors += (
            f"{kind} number {position + 1}: its name must be text that is not blank, not {shown(name)}"
            for position, name in enumerate(names)
            if not is_name(name)
        )
        self.errors += (
            f"{kind} {shown(name)}: {times} {kind}s have this name"
            for name, times in Counter(filter(is_name, names)).items()
            if times > 1
        )

    def reference(self, place: str, kind: str, name: object, known: Collection[str]) -> bool:
        if not isinstance(name, str):
            self.errors.append(f"{place}: {kind} must be a name, not {shown(name)}")
            return False
        if name not in known:
            hint = did_you_mean(name, known) if len(self.errors) < _MOST_SUGGESTIONS else ""
            self.errors.append(f"{place}: there is no {kind} {shown(name)}{hint}")
        return name in known

    def count(self, place: str, value: object) -> bool:
        return self.whole(place, "count", value, 1, limits.MAX_UNITS, "units")

    def step(self, place: str, field: str, value: object, least: int = 0) -> bool:
        return self.whole(place, field, value, least, MAX_STEP, "steps")

    def whole(self, place: str, field: str, value: object, least: int, most: int, unit: str) -> bool:
        if type(value) is int and least <= value <= most:
            return True
        is_huge = isinstance(value, Decimal) and value.is_finite() and value > most
        if is_huge or (is_whole(value) and value > most):
            fault = f"is {shown(value)}; the limit is {most:,} {unit}"
        elif not is_whole(value):
            fault = f"must be a whole number, not {shown(value)}"
        elif value < least:
            fault = f"must be at least {least:,}, not {shown(value)}"
        else:
            return True
        self.errors.append(f"{place}: {field} {fault}")
        return False

    def quantity(self, place: str, field: str, value: object) -> None:
        if type(value) is int and 0 <= value <= MAX_TOTAL:
            return
        if isinstance(value, float):
            fault = f'must be exact: write Decimal("{value}"), not the float {value}'
        elif not is_number(value):
            fault = f"must be a number, not {shown(value)}"
        elif value < 0:
            fault = f"cannot be negative, but is {shown(value)}"
        elif value > MAX_TOTAL:
            fault = f"is {shown(value)}, which could overflow 64 bits; the limit is {MAX_TOTAL:,}"
        elif decimal_places(value) > limits.MAX_DECIMAL_PLACES:
            fault = f"is {shown(value)}; the limit is {limits.MAX_DECIMAL_PLACES} decimal places"
        else:
            return
        self.errors.append(f"{place}: {field} {fault}")
