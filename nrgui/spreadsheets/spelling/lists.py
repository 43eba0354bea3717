"""Lists in one cell, as people and programs write them."""

import re

from nrgui.spreadsheets.spelling.doubt import BadCell
from solvers.support.wording import shown

# The first that a cell has is the one. A comma between digits is a decimal mark.
_SEPARATORS = (r"[;\n\uff1b]", r"\|", r"-+>|=>|[>→]", r"、|,(?!\d)|(?<!\d),", r"\+", r"(?<!\d)/|/(?!\d)", "/")
_NUMBER = r"[-−]?\d+(?:[.,]\d+)?"
_UNIT = r"(?: ?[^\W\d_]{1,8}\.?)?"
_AMOUNTS = [
    re.compile(pattern)
    for pattern in (
        rf"(?P<name>.+?)\s*[:=]\s*(?P<amount>{_NUMBER}{_UNIT})",
        rf"(?P<name>.+?)\s*\(\s*[x×]?(?P<amount>{_NUMBER}{_UNIT})\s*\)",
        rf"(?P<amount>{_NUMBER})\s*(?:x |[×*])\s*(?P<name>.+)",
        rf"(?P<name>.+?)\s*(?: x|[×*])\s*(?P<amount>{_NUMBER}{_UNIT})",
        rf"(?P<name>\D.*?)\s+(?P<amount>{_NUMBER}{_UNIT})",
        rf"(?P<amount>{_NUMBER}(?: ?(?:kg|g|t|l|ml|m|pcs|h|min))?)\s+(?P<name>\D.*)",
    )
]
_LONGEST_ITEM = 200


def split_list(text: str) -> list[str]:
    text = text.strip()
    if text[:1] + text[-1:] in ("[]", "{}"):
        text = text[1:-1]
    separator = next((each for each in _SEPARATORS if re.search(each, text)), None)
    parts = re.split(separator, text) if separator else [text]
    return [name for part in parts if (name := part.strip().strip("\"'"))]


def amounts_in(text: str) -> list[tuple[str, str]]:
    """Each name, and its amount as it is written. Raises `BadCell`."""
    amounts = []
    for item in split_list(text):
        plain = re.sub(r"[\"'](?=\s*:)|(?<=:)\s*[\"']", "", item[:_LONGEST_ITEM])
        parts = next(filter(None, (pattern.fullmatch(plain) for pattern in _AMOUNTS)), None)
        if parts is None or len(item) > _LONGEST_ITEM:
            raise BadCell(f"{shown(item)} should be a name and an amount, as in steel: 3.5; resin: 2")
        amounts.append((parts["name"], parts["amount"]))
    return amounts
