"""From grids to tables: by what is known of the system that wrote them, or else by their headings."""

from collections.abc import Sequence

from nrgui.core.document.plan import Plan
from nrgui.core.garbage import no_garbage_collection
from nrgui.spreadsheets.formats.grid import Grid
from nrgui.spreadsheets.importing.recognise.context import in_context
from nrgui.spreadsheets.importing.recognise.table import Table
from nrgui.spreadsheets.importing.systems import tables_of


@no_garbage_collection()
def recognise(grids: Sequence[Grid], plan: Plan) -> list[Table]:
    """`plan` is the one that they may update."""
    return in_context(tables_of(grids), plan)
