"""Phrases that messages share."""

import re
from collections.abc import Iterable, Sequence
from difflib import get_close_matches
from itertools import takewhile

_NUMBERS = re.compile("[0-9]+")


def counted(count: int, noun: str, plural: str = "") -> str:
    return f"{count:,} {noun if count == 1 else plural or noun + 's'}"


def listed(names: Sequence[str], most: int = 3, joiner: str = "and") -> str:
    """'A, B and C', or 'A, B and 7 more'."""
    if len(names) > most:
        names = [*names[: most - 1], f"{len(names) - most + 1:,} more"]
    return f"{', '.join(names[:-1])} {joiner} {names[-1]}" if len(names) > 1 else "".join(names)


def common_start(names: Iterable[str]) -> str:
    agreeing = takewhile(lambda letters: len(set(letters)) == 1, zip(*names, strict=False))
    return "".join(letters[0] for letters in agreeing)


def shown(value: object) -> str:
    """A short rendering of any value that a user may have written."""
    if type(value) is str and len(value) <= 60 and value.isascii():
        return f'"{value}"'
    if value is None or isinstance(value, bool):
        return {None: "empty", True: "true", False: "false"}[value]
    if isinstance(value, list | tuple):
        return "a list"
    if isinstance(value, dict):
        return "an object"
    text = str(value).encode(errors="backslashreplace").decode()
    text = text if len(text) <= 60 else text[:57] + "..."
    return f'"{text}"' if isinstance(value, str) else text


def did_you_mean(word: str, known: Iterable[str], closeness: float = 0.6) -> str:
    by_folded = {name.casefold(): name for name in known}
    nearest = get_close_matches(word[:100].casefold(), by_folded, n=1, cutoff=closeness)
    return f"; did you mean {shown(by_folded[nearest[0]])}?" if nearest else ""


def slip_for(name: str, known: Iterable[str], closeness: float = 0.6) -> str:
    """`did_you_mean`, where another number makes another name: M-102 is no slip for M-101."""
    numbers = _NUMBERS.findall(name)
    return did_you_mean(name, (other for other in known if _NUMBERS.findall(other) == numbers), closeness)
