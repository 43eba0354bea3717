"""Settles what a table leaves open by the names in the other tables, and in the plan."""

from collections.abc import Iterable, Sequence
from dataclasses import replace

from nrgui.core.document.plan import Plan
from nrgui.spreadsheets import own_sheets
from nrgui.spreadsheets.importing import vocabulary as words
from nrgui.spreadsheets.importing.cells import folded
from nrgui.spreadsheets.importing.recognise.scoring import is_hinted
from nrgui.spreadsheets.importing.recognise.table import Known, Table
from nrgui.spreadsheets.importing.vocabulary import Kind, key
from nrgui.spreadsheets.importing.vocabulary.exported import OWN_KINDS
from nrgui.spreadsheets.importing.vocabulary.wording import words_of
from nrgui.spreadsheets.spelling.lists import split_list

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
    for step in (_Context.with_its_kind, _Context.with_its_columns):
        tables = [each if each.dialect.is_certain else step(_Context(tables, each, plan)) for each in tables]
        tables = with_known_names(tables, plan)
    return list(tables)


def with_known_names(tables: Sequence[Table], plan: Plan) -> list[Table]:
    """They change with each table and column that the planner explains."""

    def named(own: Iterable[str], *places: tuple[str, Sequence[Kind]]) -> dict[str, str]:
        texts = (
            text
            for field, kinds in places
            for table in tables
            if table.kind in kinds and field in table.columns
            for text in dict.fromkeys(table.texts(table.columns[field]))
        )
        return {key(name): name for name in reversed([*own, *texts]) if key(name)}

    shop = plan.shop
    in_work = named((), ("machines", (words.JOBS, words.ROUTINGS, words.PRODUCTS))).values()
    machines = [*in_work, *(name for text in in_work for name in split_list(text))]
    machines += (name for each in shop.machines for name in (each.id, each.centre) if shop.work)
    known = Known(
        named(machines, ("machine", (words.MACHINES, words.SCHEDULE)), ("centre", (words.MACHINES,))),
        named((each.id for each in shop.materials), ("material", words.KINDS)),
        named((each.id for each in shop.crews), ("crew", (words.CREWS,))),
        named((each.product for each in shop.orders), ("product", (words.JOBS,))),
    )
    return [table if table.known == known else replace(table, known=known) for table in tables]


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
        elif self._may_be_orders():
            table = replace(table, other_kinds=(words.JOBS,))
        elif table.kind is words.JOBS and _may_be_downtime(table):
            table = replace(table, other_kinds=(words.DOWNTIME,))
        return replace(
            table, other_kinds=tuple(k for k in table.other_kinds if (table.kind, k) not in _NO_RIVALS)
        )

    def with_its_columns(self) -> Table:
        table = self._table
        if table.kind is None and not table.is_left_out:
            return _by_its_names(table)
        if table.kind in (words.CLOSED, words.SHIFTS, words.EXTRA_HOURS):
            return _with_owners(table)
        if table.kind in (words.ROUTINGS, words.RECIPES) and _lists_products(table):
            table = replace(table, lists=table.lists | {table.columns["product"]})
        if table.kind is words.JOBS and self._nothing_gives_a_time() and (window := _window(table)):
            start, end = window
            ends = {start: words.JOBS.field("start"), end: words.JOBS.field("end")}
            table = replace(table, inferred={**table.inferred, **ends})
        if table.kind in (words.JOBS, words.ROUTINGS) and "family" not in table.columns:
            families = self._families()
            for at in (at for at, field in enumerate(table.fields) if field is None):
                names = set(map(folded, table.looks[at].texts))
                if names and 2 * len(names & families) > len(names):
                    return replace(table, inferred={**table.inferred, at: words.JOBS.field("family")})
        return table

    def _may_be_orders(self) -> bool:
        table = self._table
        if table.kind in (words.STOCK, words.DELIVERIES):
            return _may_be_demand(table) or (table.kind is words.STOCK and _names_machines(table))
        if table.kind is words.MACHINES:
            return any(look.is_dates for look in table.looks) and not is_hinted(
                words.MACHINES, table.grid.title
            )
        return table.kind is words.ROUTINGS and self._has_no_orders()

    def _has_no_orders(self) -> bool:
        """Rows of a product, a machine and a time may then be the jobs themselves."""
        has_work = self._problem.jobs or any(
            each.kind is None or "job" in each.columns for each in self._others
        )
        return not has_work and not is_hinted(words.ROUTINGS, self._table.grid.title)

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


def _by_its_names(table: Table) -> Table:
    """For a table that its headings alone do not explain."""
    orders = table.with_kind(words.JOBS)
    if "job" in orders.columns and orders.columns.keys() & {"use", "yield"}:
        return orders
    products = table.with_kind(words.PRODUCTS)
    at = products.columns.get("product")
    is_about_them = at is not None and set(map(key, table.texts(at))) >= table.known.products.keys()
    return products if is_about_them and table.known.products and len(products.columns) > 1 else table


def _with_owners(table: Table) -> Table:
    """Hours that name crews or machines are theirs, whatever the heading."""
    assert table.kind
    inferred = dict(table.inferred)
    for name, known in (("machine", table.known.machines), ("crew", table.known.crews)):
        columns = (at for at, look in enumerate(table.looks) if look.is_among(known) and not look.is_numbers)
        if name not in table.columns and (at := next(columns, None)) is not None:
            inferred[at] = table.kind.field(name)
    return replace(table, inferred=inferred)


def _lists_products(table: Table) -> bool:
    texts = table.looks[table.columns["product"]].texts if "product" in table.columns else []
    ordered = table.known.products
    lists = (split_list(text) for text in texts if key(text) not in ordered)
    return any(len(parts) > 1 and any(key(each) in ordered for each in parts) for parts in lists)


def _names_machines(table: Table) -> bool:
    is_vague = "initial" not in table.columns or table.heading_of("initial").words <= {"quantity", "amount"}
    on_machines = "machines" in table.with_kind(words.JOBS).columns
    return is_vague and on_machines and not is_hinted(words.STOCK, table.grid.title)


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
