"""Settles what a table leaves open by the names in the other tables, and in the plan."""

from collections.abc import Sequence
from dataclasses import replace

from nrgui.core.document.plan import Plan
from nrgui.spreadsheets import own_sheets
from nrgui.spreadsheets.importing import vocabulary as words
from nrgui.spreadsheets.importing.cells import folded
from nrgui.spreadsheets.importing.layout import Table
from nrgui.spreadsheets.importing.scoring import is_hinted
from nrgui.spreadsheets.importing.vocabulary import Kind, key
from nrgui.spreadsheets.importing.vocabulary.exported import OWN_KINDS
from nrgui.spreadsheets.importing.vocabulary.wording import words_of

_DEMAND = {"sales", "demand", "forecast", "backlog", "shipments"}
_BOUGHT = {"supplier", "vendor", "po", "purchase", "purchasing", "eta", "arrival", "receipt"}
# Of each pair, the first is the usual reading and the second would say so in its title.
_NO_RIVALS = {
    (words.USES, words.YIELDS),
    (words.SCHEDULE, words.JOBS),
    (words.SCENARIOS, words.SCHEDULE),
    (words.YIELDS, words.USES),
    (words.YIELDS, words.JOBS),
}


def in_context(tables: Sequence[Table], plan: Plan) -> list[Table]:
    tables = [_Context(tables, table, plan).with_its_kind() for table in tables]
    materials = _names(tables, "material", *words.KINDS) | {each.id for each in plan.problem.materials}
    crews = _names(tables, "crew", words.CREWS) | {each.id for each in plan.problem.crews}
    known = dict.fromkeys(map(key, materials), words.USE_COLUMN)
    known |= dict.fromkeys(map(key, crews), words.JOBS.field("need"))
    known.pop("", None)
    tables = [replace(table, known=known) for table in tables]
    return [_Context(tables, table, plan).with_its_columns() for table in tables]


def _names(tables: Sequence[Table], field: str, *kinds: Kind) -> set[str]:
    return {name for table in tables if table.kind in kinds for name in table.names_in(field)}


class _Context:
    def __init__(self, tables: Sequence[Table], table: Table, plan: Plan) -> None:
        self._table = table
        self._others = [each for each in tables if each is not table]
        self._problem = plan.problem
        self._products = plan.shop.products

    def with_its_kind(self) -> Table:
        table = self._table
        if words.JOBS in (table.kind, *table.other_kinds) and table.other_kinds and self._orders_products():
            table = table.with_kind(words.JOBS)
        elif table.kind in (words.USES, words.DELIVERIES) and table.other_kinds:
            table = self._orders_bill_or_purchases()
        elif table.kind is words.RECIPES and table.other_kinds:
            is_ordered = table.names_in("product") & _names(self._others, "product", words.JOBS)
            table = table.with_kind(words.RECIPES) if is_ordered else table
        elif table.kind is words.SCHEDULE and self._schedules_no_known_job():
            orders = table.with_kind(words.JOBS)
            table = orders if _window(orders) else table
        elif table.kind is words.STOCK and self._has_arrival_date():
            table = replace(table, other_kinds=(words.DELIVERIES, words.JOBS))
        elif table.kind in (words.STOCK, words.DELIVERIES) and _may_be_demand(table):
            table = replace(table, other_kinds=(words.JOBS,))
        elif table.kind is words.JOBS and _may_be_downtime(table):
            table = replace(table, other_kinds=(words.DOWNTIME,))
        return replace(
            table, other_kinds=tuple(k for k in table.other_kinds if (table.kind, k) not in _NO_RIVALS)
        )

    def with_its_columns(self) -> Table:
        table = self._table
        if table.kind is None and not table.is_left_out:
            orders = table.with_kind(words.JOBS)
            return orders if "job" in orders.columns and orders.columns.keys() & {"use", "yield"} else table
        if table.kind is words.JOBS and self._nothing_gives_a_time() and (window := _window(table)):
            start, end = window
            table = replace(table, inferred={start: words.JOBS.field("start"), end: words.JOBS.field("end")})
        if table.kind in (words.JOBS, words.ROUTINGS) and "family" not in table.columns:
            families = self._families()
            for at in (at for at, field in enumerate(table.fields) if field is None):
                names = set(map(folded, table.looks[at].texts))
                if names and 2 * len(names & families) > len(names):
                    return replace(table, inferred={**table.inferred, at: words.JOBS.field("family")})
        return table

    def _orders_products(self) -> bool:
        """Each row is an order for something that has a routing."""
        orders = self._table.with_kind(words.JOBS)
        routed = _names(self._others, "product", words.ROUTINGS)
        routed.update(folded(each.id) for each in self._products if each.routing)
        products = orders.names_in("product")
        return bool(products) and products <= routed and len(orders.names_in("job")) == len(orders.rows)

    def _orders_bill_or_purchases(self) -> Table:
        """Order, item, quantity and date may be any of the three."""
        table = self._table
        bill = table.with_kind(words.USES)
        if bill.lacking:
            return table
        orders = table.with_kind(words.JOBS)
        items = bill.names_in("material")
        is_one_each = len(bill.names_in("job")) == len(table.rows)
        if is_one_each and items & _names(self._others, "product", words.ROUTINGS, words.RECIPES):
            return orders
        jobs = self._jobs()
        if not jobs or not table.rows:
            return table if table.rows else table.with_kind(table.kind)
        if jobs.isdisjoint(bill.names_in("job")):
            purchases = table.with_kind(words.DELIVERIES)
            return bill if purchases.lacking else purchases
        stocked = _names(self._others, "material", words.STOCK, words.DELIVERIES)
        stocked |= {folded(each.id) for each in self._problem.materials}
        may_be_products = is_one_each and "due" in orders.columns and not items & stocked
        return table if may_be_products and not is_hinted(words.USES, table.grid.title) else bill

    def _jobs(self) -> set[str]:
        own = {folded(name) for job in self._problem.jobs for name in (job.id, job.order)} - {""}
        return own | _names(self._others, "job", words.JOBS)

    def _schedules_no_known_job(self) -> bool:
        # The jobs of our own sheet of orders have no names until they are worked out.
        has_orders = any(each.kind is OWN_KINDS[own_sheets.ORDERS.name] for each in self._others)
        return not has_orders and not self._table.names_in("job") & self._jobs()

    def _has_arrival_date(self) -> bool:
        table = self._table
        return not is_hinted(words.STOCK, table.grid.title) and any(
            field is None and look.is_dates and not heading.words & {"last", "count", "received", "created"}
            for field, look, heading in zip(table.fields, table.looks, table.headings, strict=True)
        )

    def _nothing_gives_a_time(self) -> bool:
        timed = (each for each in (self._table, *self._others) if each.kind in (words.JOBS, words.ROUTINGS))
        return not any(each.is_timed for each in timed)

    def _families(self) -> set[str]:
        listed = {folded(name) for table in self._problem.changeovers for name in table.times}
        return listed | _names(self._others, "source", words.CHANGEOVER_LIST, words.CHANGEOVER_MATRIX)


def _may_be_demand(table: Table) -> bool:
    said = {*words_of(table.grid.title), *(word for each in table.headings for word in each.words & _DEMAND)}
    is_hinted_so = table.kind is not None and is_hinted(table.kind, table.grid.title)
    is_bought = any(each.words & _BOUGHT for each in table.headings)
    return bool(said & {*_DEMAND, "orders", "jobs"}) and not is_hinted_so and not is_bought


def _may_be_downtime(table: Table) -> bool:
    return is_hinted(words.DOWNTIME, table.grid.title) and not table.with_kind(words.DOWNTIME).lacking


def _window(orders: Table) -> tuple[int, int] | None:
    """The columns of a start and an end with times of day, between which the work lies."""

    def column(fields: tuple[str, str], said: set[str]) -> int | None:
        columns = (orders.columns[name] for name in fields if name in orders.columns)
        fitting = (
            at for at in columns if orders.headings[at].words & said and orders.looks[at].has_times_of_day
        )
        return next(
            (at for at in fitting if not orders.headings[at].words & {"earliest", "latest", "by"}), None
        )

    start = column(("start", "release"), {"start", "from"})
    end = column(("end", "due"), {"end", "finish", "to"})
    return None if start is None or end is None else (start, end)
