"""Headings as words, so that "Qty completed", "Completed Quantity" and "QtyCompleted" are one heading."""

import re
import unicodedata
from functools import lru_cache

_SPELLINGS = {
    "quantity": "qty qnty quan quant quantities",
    "no": "nr num nbr number nummer id code ref",
    "operation": "op oper opr ops operations",
    "center": "centre ctr cntr",
    "group": "grp",
    "hours": "hrs",
    "production": "prod",
    "estimated": "est",
    "required": "req reqd",
    "requirement": "requirements reqmt reqmts",
    "sequence": "seq",
    "standard": "std",
    "scheduled": "sched",
    "received": "recd rcvd",
    "remaining": "rem remain",
    "material": "mtl matl mat",
    "delivery": "deliv del",
    "confirmed": "conf",
    "completed": "complete compl",
    "date": "dt",
    "start": "starting",
    "end": "ending",
    "description": "desc descr",
    "measure": "meas",
    "machine": "mach mch",
    "allocation": "alloc",
    "predecessor": "predecessors",
    "component": "components",
}
_USUAL = {word: usual for usual, words in _SPELLINGS.items() for word in words.split()}
_FILLERS = {"of", "the"}
_WORD = re.compile(r"[A-Z]+(?![^\W\dA-Z_])|[A-Z]?[^\W\dA-Z_]+|\d+|[%#]")


@lru_cache(maxsize=4096)
def key(text: str) -> str:
    """Without case, accents, spaces and punctuation."""
    return re.sub(r"[\W_]", "", unicodedata.normalize("NFKD", text[:200].casefold()))


@lru_cache(maxsize=4096)
def words_of(text: str) -> tuple[str, ...]:
    """Each in its usual spelling."""
    found = (key(word) or {"%": "percent", "#": "no"}.get(word, "") for word in _WORD.findall(text[:200]))
    return tuple(_USUAL.get(word, word) for word in found if word and word not in _FILLERS)


def spellings(text: str) -> tuple[str, ...]:
    """Two headings are the same if they share one of these."""
    in_any_order = " ".join(sorted(words_of(text)))
    return (in_any_order,) if "%" in text else (key(text), in_any_order)
