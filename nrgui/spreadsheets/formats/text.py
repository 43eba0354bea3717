"""Tables saved as text: any common encoding and separator."""

import codecs
import csv
import io
import json
import re
from collections import Counter
from collections.abc import Iterator, Sequence
from itertools import islice

from nrgui.spreadsheets.formats.grid import Cell, Grid, filled_rows, refuse_too_many
from solvers import InvalidPlan

_SEPARATORS = ("\t", ";", "|", ",")  # the rarest in ordinary text first
_SAMPLE_ROWS = 60
# Letters and signs that Western text uses. Another code page read as Windows-1252 soon gives others.
_WESTERN = set("àáâãäåæçèéêëìíîïñòóôõöøùúûüýßÀÁÂÃÄÅÆÇÈÉÊËÌÍÎÏÑÒÓÔÕÖØÙÚÛÜÝœŒ")
_SIGN_IN_A_WORD = re.compile(r"(?<=[A-Za-zÀ-ÿ])[^\x00-\x7f\xa0’–](?=[A-Za-zÀ-ÿ])")
_CODE_PAGES = (
    "cp1250",
    "cp1251",
    "cp1253",
    "cp1254",
    "cp1257",
    "cp850",
    "mac_roman",
    "cp932",
    "gb18030",
    "cp949",
    "big5",
)
_KEPT_AS_TEXT = re.compile(
    r'="([^"]*)"|\'([ \']*[=+\-@\t\r].*)', re.DOTALL
)  # two ways to shield a cell from Excel


def decode(data: bytes, encoding: str | None = None) -> tuple[str, list[str]]:
    """The text, and a note if its code page had to be inferred."""
    if not data.strip(b"\0"):
        raise InvalidPlan(["the file holds only NUL bytes" if data else "the file is empty"])
    marked = json.detect_encoding(data)  # a byte-order mark, or the NULs of UTF-16
    try:
        return data.decode(marked), []
    except UnicodeDecodeError as error:
        line = data[: error.start].count(b"\n") + 1
        is_mostly_utf8 = len(re.findall(rb"[\xc3-\xc5][\x80-\xbf]", data)) > data.decode(
            errors="replace"
        ).count("\ufffd")
        if marked != "utf-8" or (is_mostly_utf8 and not encoding):
            raise InvalidPlan([f"line {line} is damaged, or in another encoding than the rest"]) from None
    chosen = encoding or _code_page(data)
    try:
        text = data.decode(chosen)
    except UnicodeDecodeError as error:
        line = data[: error.start].count(b"\n") + 1
        raise InvalidPlan([f"line {line} is not {chosen} text; save the file as UTF-8"]) from None
    word = re.search(r"\w{0,20}[^\x00-\x7f]\w{0,20}", text)
    note = (
        f'read in the code page {codecs.lookup(chosen).name}; if "{word and word[0]}" is wrong, save '
        "it as UTF-8"
    )
    return text, [] if encoding else [note]


def text_grid(name: str, title: str, text: str, notes: Sequence[str] = ()) -> Grid:
    text = text.lstrip("\ufeff").rstrip("\x1a\0")
    if "\0" in text or text.startswith("%PDF"):
        raise InvalidPlan(["the file is neither a workbook nor a table in text"])
    if re.match(r'\s*\{\s*"format"', text):
        raise InvalidPlan(["the file is a plan; open it instead"])
    if declared := re.match(r'"?sep=(.)"?[^\S\r\n]*\1*(?=[\r\n])', text, re.IGNORECASE):
        separator = declared[1]
        text = text[declared.end() :]
    else:
        separator = max(_SEPARATORS, key=lambda each: _regularity(text, each))
    if not declared and not _regularity(text, separator) and re.search(r"\S  +\S", text[:5000]):
        separator = "\t"
        text = _aligned_to_tabs(text)
    refuse_too_many(text.count(separator) // 2)  # a quick look; some may be inside quotes
    return Grid(name, title, filled_rows(split(text, separator), name), separator, notes, file=name)


def split(text: str, separator: str) -> Iterator[tuple[int, list[Cell]]]:
    """Numbered rows."""
    number = 0
    end = "\0"
    reader = _reader(f"{text}\n{end}", separator)
    try:
        for number, cells in enumerate(reader, 1):
            if cells == [end]:
                return
            if cells and cells[-1].endswith(end):
                raise InvalidPlan([f"row {number}: a quote opens and never closes"])
            yield number, [_unshielded(cell) if cell[:1] in "='" else cell for cell in cells]
    except csv.Error:
        raise InvalidPlan([f"row {number + 1}: a cell is far too long, or a quote never closes"]) from None


def _reader(text: str, separator: str) -> Iterator[list[str]]:
    return csv.reader(io.StringIO(text, newline=""), delimiter=separator, skipinitialspace=True)


def _unshielded(cell: str) -> str:
    return match[1] or match[2] or "" if (match := _KEPT_AS_TEXT.fullmatch(cell)) else cell


def _regularity(text: str, separator: str) -> int:
    """How many of the first rows it splits. Decimal commas split many too, but not the headings."""
    try:
        rows = [row for row in islice(_reader(text[:100_000], separator), _SAMPLE_ROWS) if len(row) > 1]
    except csv.Error:
        return 0
    return len(rows) + Counter(map(len, rows)).most_common(1)[0][1] // 2 if rows else 0


def _aligned_to_tabs(text: str) -> str:
    """Columns lined up with spaces begin where the words of the fullest line do."""
    lines = text.splitlines()
    starts = max(([m.start() for m in re.finditer(r"(?:^|(?<=  ))\S", line)] for line in lines[:10]), key=len)

    def cut(line: str, at: int) -> int:
        return line.rfind(" ", 0, at) + 1 if at < len(line) else at  # a number may begin left of its heading

    cuts = ([0, *(cut(line, at) for at in starts[1:]), None] for line in lines)
    return "\n".join(
        "\t".join(line[ends[n] : ends[n + 1]].strip() for n in range(len(starts)))
        for line, ends in zip(lines, cuts, strict=True)
    )


def _code_page(data: bytes) -> str:
    """Statistics go astray on a few accents, so the commonest page is kept unless it reads badly."""
    sample = b"\n".join(islice((line for line in data.splitlines() if not line.isascii()), 300))
    for page in ("cp1252", "cp850", "mac_roman"):
        text = sample.decode(page, errors="replace")
        if _reads_well(text) and (
            page == "cp1252" or all(each.isascii() or each in _WESTERN for each in text)
        ):
            return page
    from charset_normalizer import from_bytes

    # Polish or Czech has too few accents in a table for the statistics, but reads as whole words.
    central = sample.decode("cp1250", errors="replace")
    if not re.search(r"[^\x00-\x7f]{4}", central) and all(
        each.isascii() or each.isalpha() for each in central
    ):
        return "cp1250"
    best = from_bytes(sample, cp_isolation=list(_CODE_PAGES)).best()
    return best.encoding if best else "cp1252"


def _reads_well(text: str) -> bool:
    letters = set(re.findall(r"[^\W\d_\x00-\x7f²³¹¼½¾ºªµ]|\ufffd", text))
    is_odd = re.search(r"[^\x00-\x7f]{4}|[a-z][À-ÖØ-Þ]", text)
    return letters <= _WESTERN and set(_SIGN_IN_A_WORD.findall(text)) <= _WESTERN and not is_odd
