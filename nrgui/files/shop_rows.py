"""The crews and the changeover tables of a plan file."""

from nrgui.core.shop import ChangeoverTimes, SizeChange, Staffing
from nrgui.core.shop.changing import moment_of
from nrgui.files.rows import ZERO, Fields, RowReader
from solvers.model.limits import MAX_UNITS
from solvers.model.validation.review import row_name
from solvers.model.validation.shop import change_name, table_name
from solvers.support.wording import shown


def read_crew(reader: RowReader, row: Fields, position: int) -> Staffing:
    place = row_name("crew", row.get("id"), position)
    fields = reader.fields(place, row, "id size changes", id=place, size=MAX_UNITS)

    def change(row: Fields, position: int) -> SizeChange | None:
        errors_before = len(reader.errors)
        given = reader.fields(change_name(place, position), row, "time size", time=ZERO, size=0)
        time = reader.moment(change_name(place, position), "time", given["time"])
        time = moment_of(reader.clock, "time", time)
        return SizeChange(time, given["size"]) if len(reader.errors) == errors_before else None

    changes = reader.rows(place, fields, "changes", change)
    return reader.timed(place, Staffing(fields["id"], MAX_UNITS), size=fields["size"], changes=changes)


def read_table(reader: RowReader, row: Fields, position: int) -> ChangeoverTimes:
    place = table_name(position)
    fields = reader.fields(place, row, "machine default times")
    machines = fields.get("machine", ())
    if machines == []:
        reader.errors.append(f"{place}: its list of machines is empty; leave it out to mean every machine")
    reader.mapping(place, fields, "times", '{"black": {"white": 4}}')
    times = fields.get("times", {})
    for family, each in times.items():
        reader.refuse_repeats(f"{place}, times from {shown(family)}", each)
    table = ChangeoverTimes(tuple(machines) if isinstance(machines, list | tuple) else (machines,))
    return reader.timed(place, table, default=fields.get("default", 0), times=times)


def crew_fields(crew: Staffing) -> dict[str, object]:
    changes = [{"time": change.time, "size": change.size} for change in crew.changes]
    return {"id": crew.id, "size": crew.size, **({"changes": changes} if changes else {})}
