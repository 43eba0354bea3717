"""JSON with exact decimals, read from however an editor saved it."""

import json
from collections import Counter
from datetime import date
from decimal import Decimal, InvalidOperation
from pathlib import Path

from nrgui.core.clock.moments import iso
from nrgui.files.format import MAX_BYTES, MAX_MEGABYTES
from solvers import InvalidPlan
from solvers.model.decimals import plain

_LONGEST_INT = 30  # digits; anything longer is past every limit, and slow to convert


class Ambiguous(dict[str, object]):
    """An object in which some keys stand more than once."""

    repeated: list[str]


def load(path: Path) -> object:
    text = _decode(read_bytes(path))
    try:
        return loads(text)
    except RecursionError:
        raise InvalidPlan(["the file is nested far too deeply to be a plan"]) from None
    except json.JSONDecodeError as error:
        raise InvalidPlan([_syntax_error(text, error)]) from None


def loads(text: str) -> object:
    return json.loads(
        text, object_pairs_hook=_object, parse_float=_number, parse_int=_whole, parse_constant=Decimal
    )


def dumps(value: object, ascii_only: bool = False) -> str:
    """On one line."""
    if isinstance(value, dict):
        pairs = (f"{dumps(key, ascii_only)}: {dumps(item, ascii_only)}" for key, item in value.items())
        return f"{{{', '.join(pairs)}}}"
    if isinstance(value, list | tuple):
        return f"[{', '.join(dumps(item, ascii_only) for item in value)}]"
    if isinstance(value, date):
        return f'"{iso(value)}"'
    if type(value) is int or isinstance(value, Decimal):
        return plain(value)
    return (_ASCII if ascii_only else _UNICODE).encode(value)


_ASCII = json.JSONEncoder()
_UNICODE = json.JSONEncoder(ensure_ascii=False)


def read_bytes(path: Path) -> bytes:
    try:
        with path.open("rb") as file:
            data = file.read(MAX_BYTES + 1)
    except OSError as error:
        raise InvalidPlan([f"the file cannot be read: {error.strerror}"]) from None
    if len(data) > MAX_BYTES:
        raise InvalidPlan([f"the file is larger than the limit of {MAX_MEGABYTES} MB"])
    return data


def _decode(data: bytes) -> str:
    if data and not data.strip(b"\0"):
        raise InvalidPlan(["the file holds only NUL bytes, as after a crash or a failed copy"])
    if data.startswith(b"PK\3\4"):
        raise InvalidPlan(["the file is a workbook or an archive, not a plan"])
    encoding = json.detect_encoding(data)
    try:
        text = data.decode(encoding)
    except UnicodeDecodeError as error:
        line = error.object[: error.start].count(b"\n") + 1
        if error.end == len(error.object):
            raise InvalidPlan([f"the file is cut off in line {line}"]) from None
        raise InvalidPlan(
            [f"line {line}: byte 0x{error.object[error.start]:02X} is not UTF-8 text; save the file as UTF-8"]
        ) from None
    # Some editors add a second byte-order mark, an end-of-file mark, or old Mac line ends.
    text = text.lstrip("\ufeff").rstrip("\x1a").replace("\r\n", "\n").replace("\r", "\n")
    if not text.strip():
        raise InvalidPlan(["the file is empty"])
    return text


def _syntax_error(text: str, error: json.JSONDecodeError) -> str:
    written = text.rstrip("\0 \t\n")
    if not written.lstrip().startswith("{"):
        return 'the file is not a plan: it should begin with {"format": "nrgui"'
    breaks_off = not (written.endswith("}") or "\n" in written[error.pos :])
    if error.msg != "Extra data" and (error.pos >= len(written) or breaks_off):
        return f"the file is cut off in line {error.lineno}"
    near = text[error.pos : error.pos + 20].partition("\n")[0]
    reason = error.msg.removesuffix(" at").removesuffix(" starting")
    return f"line {error.lineno}, column {error.colno}: not valid JSON near {near!r} ({reason})"


def _object(pairs: list[tuple[str, object]]) -> dict[str, object]:
    members = dict(pairs)
    if len(members) == len(pairs):
        return members
    ambiguous = Ambiguous(members)
    ambiguous.repeated = [key for key, times in Counter(key for key, _ in pairs).items() if times > 1]
    return ambiguous


def _whole(text: str) -> int | Decimal:
    return int(text) if len(text) <= _LONGEST_INT else Decimal(text)


def _number(text: str) -> int | Decimal:
    """3.0 and 3e2 are whole numbers."""
    try:
        value = Decimal(text)
    except InvalidOperation:
        return Decimal("NaN")
    return int(value) if value.adjusted() < _LONGEST_INT and value == value.to_integral_value() else value
