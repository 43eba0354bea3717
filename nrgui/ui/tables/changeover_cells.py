"""A changeover matrix as text: cells that are typed, and blocks that are pasted from a spreadsheet. No Qt."""

from collections.abc import Sequence

from nrgui.core.clock.clock import Clock
from nrgui.core.document import changeover_edits
from nrgui.core.document.plan import Plan
from nrgui.spreadsheets.formats.grid import Cell, cleaned
from nrgui.spreadsheets.spelling import typed
from solvers import InvalidPlan
from solvers.model.problem import Quantity
from solvers.support.wording import shown


def read_time(clock: Clock | None, text: str) -> Quantity | None:
    """None for an empty cell or a dash. With a clock, a bare number is minutes, as the matrix says."""
    if (text := cleaned(text)) in ("", "-", "–", "—", "x", "X"):
        return None
    is_bare = text.replace(".", "", 1).isdecimal()
    return typed.read_number(text) if is_bare else typed.read_duration(clock, text)


def pasted(plan: Plan, position: int, cells: Sequence[Sequence[Cell]], corner: tuple[int, int]) -> Plan:
    """A block with the families above and beside it goes by their names. A bare one goes in from `corner`."""
    rows = [[cleaned(str(cell)) for cell in row] for row in cells]
    families = changeover_edits.families_of(plan.problem, plan.problem.changeovers[position])
    if _has_headings(plan.clock, rows, families):
        sources = [row[0] if row else "" for row in rows[1:]]
        targets = rows[0][1:]
        rows = [row[1:] for row in rows[1:]]
        _refuse_repeats(sources)
        _refuse_repeats(targets)
    else:
        sources = families[corner[0] :]
        targets = families[corner[1] :]
    if len(rows) > len(sources) or max(map(len, rows), default=0) > len(targets):
        raise InvalidPlan(
            ["the block is larger than the matrix; copy it with the families above and beside it"]
        )
    times = {}
    for source, row in zip(sources, rows, strict=False):
        for target, text in zip(targets, [*row, *[""] * (len(rows[0]) - len(row))], strict=False):
            try:
                times[source, target] = read_time(plan.clock, text)
            except InvalidPlan as refusal:
                raise InvalidPlan([f"from {shown(source)} to {shown(target)}: {refusal.errors[0]}"]) from None
    return changeover_edits.set_times(
        plan, position, times, list(dict.fromkeys([*families, *filter(None, sources)]))
    )


def _has_headings(clock: Clock | None, rows: list[list[str]], families: Sequence[str]) -> bool:
    """Families may be numbers too. Then the same ones stand above and beside an empty corner."""
    if len(rows) < 2 or len(rows[0]) < 2:
        return False
    above = rows[0][1:]
    beside = [row[0] for row in rows[1:] if row]
    if not all(_is_time(clock, text) for text in (rows[0][0], *above, *beside)):
        return True
    return (
        not rows[0][0] and above == beside and len(set(above)) == len(above) and set(above) <= set(families)
    )


def _is_time(clock: Clock | None, text: str) -> bool:
    try:
        read_time(clock, text)
    except InvalidPlan:
        return False
    return True


def _refuse_repeats(names: Sequence[str]) -> None:
    for position, name in enumerate(names):
        if name and name in names[:position]:
            raise InvalidPlan([f"the family {shown(name)} stands twice"])
