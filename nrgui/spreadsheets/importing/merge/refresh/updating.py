"""Takes the tables' rows into the plan, beside the planner's own edits and the progress."""

from collections.abc import Mapping
from dataclasses import replace

from nrgui.core.clock.hours import named_hours
from nrgui.core.document.calendar_edits import set_clock
from nrgui.core.document.forgetting import forgetting_finished
from nrgui.core.document.plan import Plan
from nrgui.core.document.refitting import refitted
from nrgui.core.expansion.overriding import with_families, with_progress
from nrgui.core.expansion.routes import pieces_into
from nrgui.core.shop import Order, Progress, Shop
from nrgui.core.shop.shop import NAMED_TABLES
from nrgui.core.shop.upkeep import following_products, operation_names, task_names
from nrgui.spreadsheets.importing.choices import Choices
from nrgui.spreadsheets.importing.merge.refresh.mending import mended
from nrgui.spreadsheets.importing.merge.refresh.placements import Placements
from nrgui.spreadsheets.importing.merge.refresh.reported import ReportedProgress, as_told
from nrgui.spreadsheets.importing.merge.refresh.three_way import Clash, ThreeWay
from nrgui.spreadsheets.importing.merge.work.order_book import OrderBook
from nrgui.spreadsheets.importing.merge.work.progress import Told
from nrgui.spreadsheets.importing.report import Report
from solvers.support.wording import counted, listed


class Update:
    def __init__(
        self,
        plan: Plan,
        base: Shop,
        theirs: Shop,
        book: OrderBook,
        told: Mapping[str, Told],
        three_way: ThreeWay,
    ) -> None:
        self.clashes: list[Clash] = three_way.clashes
        self._plan = plan
        self._base = base
        self._said = plan.import_settings.said or base
        self._theirs = _without_idle_products(theirs)
        self._book = book
        self._told = told
        self._three_way = three_way

    def plan(
        self, given: Mapping[str, Progress], placements: Placements, choices: Choices, report: Report
    ) -> Plan:
        """`given` is the progress in a workbook that nrgui has written."""
        old = self._plan
        shop = self._rows()
        progress = ReportedProgress(
            old, self._said, self._with_gone(shop), self._book.cancelled, choices, report
        )
        shop = following_products(old.shop, _within_quantities(with_progress(progress.merged(shop), given)))
        self.clashes += progress.clashes
        plan = self._set_up(refitted(old, mended(shop, old.shop, self._theirs)))
        plan = replace(plan, schedule=tuple(progress.schedule(plan, choices.exported)))
        plan = _with_fitting_hours(placements.merged(plan), report)
        if held := [job.id for job in plan.problem.jobs if job.hold and job.id in self._told]:
            report.readings.add(f"{counted(len(held), 'job')} on hold: {listed(held)}.")
        return plan if given else forgetting_finished(plan, keeps_assumed=True)

    def said(self) -> Shop:
        """Without the rows that only the planner has."""
        theirs = with_progress(self._theirs, {name: as_told(told) for name, told in self._told.items()})
        if self._plan.is_blank:
            return theirs
        settings = self._plan.import_settings
        # A plan of format 1 or 2 does not know which of its rows came from its tables.
        before = settings.said or (self._base if settings.files else Shop(machines=()))
        listed = {*self._book.orders, *self._told}
        tables = {}
        for name in NAMED_TABLES:
            own = {row.id: row for row in getattr(self._base, name)}
            theirs_too = {row.id for row in getattr(before, name)} | (
                listed if name in ("orders", "jobs") else set()
            )
            tables[name] = tuple(
                row for row in getattr(theirs, name) if row.id in theirs_too or row != own.get(row.id)
            )
        for name in ("downtime", "breaks") if settings.said is None and not settings.files else ():
            tables[name] = tuple(row for row in getattr(theirs, name) if row not in getattr(self._base, name))
        return theirs.with_tables(tables)

    def _rows(self) -> Shop:
        """A job that the tables now give as part of an order is no plain job any more."""
        ours = self._plan.shop
        shop = self._three_way.shop(self._base, self._theirs, ours, self._said)
        if not shop.orders or not shop.jobs:
            return shop
        names = {order.job_name(name) for order in shop.orders for name in operation_names(shop, order)}
        return replace(shop, jobs=tuple(task for task in shop.jobs if task.id not in names))

    def _with_gone(self, shop: Shop) -> dict[str, Told]:
        """Work that the tables listed and no longer do is over. The planner's own is, only if they say so."""
        listed_before = set(task_names(self._said))
        still_listed = set(task_names(self._theirs))
        gone = (name for name in task_names(shop) if name not in still_listed and name not in self._told)
        own = {order.id for order in self._theirs.orders}
        typed = {
            order.job_name(name)
            for order in shop.orders
            if order.id in own
            for name in operation_names(shop, order)
        }
        return dict(self._told) | {
            name: Told(is_finished=True)
            for name in gone
            if (name in listed_before or name in self._book.gone) and name not in typed
        }

    def _set_up(self, plan: Plan) -> Plan:
        """What the tables newly say of a machine goes before its last job."""
        before = {machine.id: machine.family for machine in self._base.machines}
        families = {
            machine.id: machine.family
            for machine in self._theirs.machines
            if machine.family != before.get(machine.id, machine.family)
            and machine.id in plan.expansion.last_jobs
        }
        return plan.with_shop(machines=with_families(plan.expansion, families)) if families else plan


def _without_idle_products(shop: Shop) -> Shop:
    """One that is only a name goes with its last order."""
    made = {order.product for order in shop.orders}
    products = (
        each
        for each in shop.products
        if each.id in made or each.routing or each.components or each.description
    )
    return replace(shop, products=tuple(products))


def _within_quantities(shop: Shop) -> Shop:
    """The tables may cut an order to less than was taken as done. The piece at hand is then its last."""

    def order(row: Order) -> Order:
        if (
            not row.progress
            or not row.quantity
            or all(each.done < row.quantity for each in row.progress.values())
        ):
            return row
        pieces = pieces_into(
            row.routing_with(product := shop.product_named.get(row.product)), row.quantity, product
        )
        most = {name: max(0, (pieces.get(name) or 1) - 1) for name in row.progress}
        return replace(
            row,
            progress={
                name: replace(each, done=min(each.done, most[name])) for name, each in row.progress.items()
            },
        )

    return replace(shop, orders=tuple(map(order, shop.orders)))


def _with_fitting_hours(plan: Plan, report: Report) -> Plan:
    """Without those of machines that are gone."""
    if (clock := plan.clock) is None or not clock.machines:
        return plan
    names = plan.problem.machines
    hours = named_hours({name: each for name, each in clock.machines if name in names})
    if (fitting := replace(clock, machines=hours, is_week_used=True).for_machines(names)) != clock:
        plan, notices = set_clock(plan, fitting)
        report.notes.extend(notices)
    return plan
