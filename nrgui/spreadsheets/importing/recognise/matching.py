"""Gives each column of a table its field, by its heading and by its cells."""

import re
from collections.abc import Mapping, Sequence

from nrgui.spreadsheets.importing import vocabulary as words
from nrgui.spreadsheets.importing.recognise.heading import MEASURES, Heading
from nrgui.spreadsheets.importing.recognise.looks import Look
from nrgui.spreadsheets.importing.vocabulary import Field, Holds, Kind, key
from nrgui.spreadsheets.importing.vocabulary.field import Match
from nrgui.spreadsheets.importing.vocabulary.wording import spellings

Fields = tuple[Field | None, ...]  # for each column

_QUALIFIED = re.compile(r"(?:[A-Z][a-z]+[A-Z]\w*?_|[\w ]+[./](?=\w))(.+)")  # JobOper_OprSeq, Order/Status
_UNIT_WORDS = {"unit", "units", "uom", "un", "um", "einheit", "unite", "unidad", "measure"}
_PACE_WORDS = {*_UNIT_WORDS, "method", "basis", "type", "format"}


def matches_of(kind: Kind, heading: Heading, look: Look | None) -> list[Match]:
    if look and (name := _told_by_cells(heading, look)) and kind.has(name):
        return [_certain(kind, name)]
    found = _spelled(kind, heading.said) or _spelled(kind, heading.name)
    if (pace := heading.pace) and kind.has("run") and not heading.words & {"setup", "labor", "labour"}:
        return [_certain(kind, "rate" if pace.is_rate else "run")]
    if not found and (parts := _QUALIFIED.fullmatch(heading.name)):
        is_path = "/" in heading.name  # another record's field, which may be about something else
        found = [each._replace(is_vague=each.is_vague or is_path) for each in _spelled(kind, parts[1])]
    is_mass = heading.unit.lower() in MEASURES
    return [each for each in found if not (is_mass and kind.fields[each.position].name == "weight")]


def fields_for(
    kind: Kind,
    headings: Sequence[Heading],
    looks: Sequence[Look] | None,
    settled: Mapping[int, Field],
    only_clear: bool = False,
) -> Fields:
    """`settled` is what the planner has said. With no `looks`, the headings alone decide."""
    seating = _Seating(kind, headings, looks, settled)
    if only_clear:
        seating.unseat(list(seating.vague))
        return tuple(map(seating.taken.get, range(len(headings))))
    if kind is words.RECIPES and seating.has("level") and not seating.has("material"):
        seating.move("product", "material")
    elif kind is words.JOBS:
        _tell_orders_columns_apart(seating)
    elif kind is words.RECIPES and not seating.has("product", "level"):
        seating.move("material", "product", only_if=any("component" in each.words for each in headings))
        seating.move("bill", "product")
    for stand_in in ("open", "each", "done"):
        if kind.has("quantity") and kind is not words.JOBS and (stand_in, kind) != ("done", words.USES):
            seating.move(stand_in, "quantity")
    if kind is words.DELIVERIES:
        seating.move("confirmed", "time")
        seating.move("stock_unit", "unit")
    if kind.has("crew") and kind.has("need") and looks and (at := seating.column("crew")) is not None:
        seating.move("crew", "need", only_if=looks[at].is_numbers)
    if seating.has("status") and looks:  # an actual end date may be that of a part
        seating.unseat([at for at in seating.columns("closed") if looks[at].is_dates])
    return tuple(map(seating.taken.get, range(len(headings))))


class _Seating:
    def __init__(
        self,
        kind: Kind,
        headings: Sequence[Heading],
        looks: Sequence[Look] | None,
        settled: Mapping[int, Field],
    ) -> None:
        self.kind = kind
        self.headings = headings
        self.looks = looks
        self.taken = dict(settled)
        self.vague: set[int] = set()
        self._settled = settled
        self.seat_all(but=self._seat_order_lines())

    def seat_all(self, but: Sequence[int]) -> None:
        """A clear heading over cells that do not fit comes last, so that its cells are reported."""
        offers = []
        for at, heading in enumerate(self.headings):
            look = self.looks[at] if self.looks else None
            for match in matches_of(self.kind, heading, look) if at not in but else ():
                is_misfit = look is not None and not look.fits(self.kind.fields[match.position].holds)
                is_empty = look is not None and not look.sample
                if not (is_misfit and match.is_vague):
                    offers.append((is_misfit, match.is_vague, is_empty, match, at))
        for *_, match, at in sorted(offers):
            field = self.kind.fields[match.position]
            if at not in self.taken and (field.is_shared or not self._is_taken(field)):
                self.taken[at] = field
                if match.is_vague:
                    self.vague.add(at)

    def columns(self, name: str) -> list[int]:
        return [at for at, field in self.taken.items() if field.name == name]

    def column(self, name: str) -> int | None:
        return next(iter(self.columns(name)), None)

    def has(self, *names: str) -> bool:
        return any(map(self.columns, names))

    def move(self, old: str, new: str, only_if: bool = True) -> None:
        """Unless the new field has a column already, or the planner has spoken."""
        if only_if and (at := self.column(old)) is not None and at not in self._settled and not self.has(new):
            self.taken[at] = self.kind.field(new)
            self.seat_all(but=())

    def offer(self, name: str, heading_words: set[str]) -> None:
        """To a column that is left over, and has just these words."""
        for at, heading in enumerate(self.headings):
            if at not in self.taken and heading.words - {"no"} == heading_words and not self.has(name):
                self.taken[at] = self.kind.field(name)

    def tell_work_orders_from_orders(self) -> None:
        """Beside a manufacturing order, a work order is one of its operations."""
        by_words = {frozenset(heading.words): at for at, heading in enumerate(self.headings)}
        order = by_words.get(frozenset({"manufacturing", "order"}))
        step = by_words.get(frozenset({"work", "order"}))
        if order is not None and step is not None and not self._settled.keys() & {order, step}:
            self.unseat(self.columns("operation"))
            self.taken |= {order: self.kind.field("job"), step: self.kind.field("operation")}

    def unseat(self, columns: Sequence[int]) -> None:
        for at in columns:
            if at not in self._settled:
                del self.taken[at]

    def _is_taken(self, field: Field) -> bool:
        return any(each.seat == field.seat for each in self.taken.values())

    def _seat_order_lines(self) -> list[int]:
        """Numbers under "Item" beside a material, or under "Line" beside a machine, count an order's
        lines."""
        everywhere = {word for heading in self.headings for word in heading.words}
        lines = []
        for at, heading in enumerate(self.headings):
            is_item = heading.words == {"item"} and "material" in everywhere
            is_line = heading.words == {"line", "no"} or (
                heading.words == {"line"} and bool(everywhere & {"machine", "center", "workstation"})
            )
            if (is_item or is_line) and self.looks and self.looks[at].is_positions and at not in self.taken:
                lines.append(at)
                if self.kind is words.JOBS and not self.has("line"):
                    self.taken[at] = self.kind.field("line")
        return lines


def _tell_orders_columns_apart(seating: _Seating) -> None:
    seating.tell_work_orders_from_orders()
    if seating.has("material") and not seating.has("quantity"):
        seating.offer("quantity", {"quantity"})
        is_paced = seating.has("run", "rate", "done", "open")
        seating.move("pieces", "quantity", only_if=seating.column("pieces") in seating.vague and not is_paced)
    if not seating.has("quantity"):
        seating.move("material", "product")
        seating.unseat(seating.columns("material"))
    elif seating.has("material"):
        seating.offer("product", {"material"})
    seating.move("open", "pieces")
    seating.move("operation", "job", only_if=not seating.has("product"))
    is_order_book = seating.has("duration", "run", "rate") and seating.has("pieces", "due")
    seating.move("product", "job", only_if=is_order_book and not seating.has("sequence", "operation"))
    if (end := seating.column("end")) is not None:
        is_plain_end = not seating.headings[end].words & {"planned", "scheduled", "to"}
        seating.move("end", "due", only_if=is_plain_end or not seating.has("start"))


def _told_by_cells(heading: Heading, look: Look) -> str:
    """The field that a column's cells show it to be, where its heading only hints."""
    if look.fits(Holds.TIME_UNIT) and heading.words & _UNIT_WORDS:
        return "time_unit"
    if heading.words & _PACE_WORDS and look.is_paces:
        return "pace"
    is_kind_of_line = heading.words == {"type"} and "item" in map(
        key, look.texts
    )  # others are labour or fees
    return "status" if is_kind_of_line else ""


def _spelled(kind: Kind, text: str) -> list[Match]:
    return [match for spelling in spellings(text) if spelling for match in kind.matches.get(spelling, ())]


def _certain(kind: Kind, name: str) -> Match:
    return Match(False, kind.fields.index(kind.field(name)), 0)
