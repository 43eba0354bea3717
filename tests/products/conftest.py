from datetime import datetime

from nrgui.core.clock.clock import Clock
from nrgui.core.shop import Component, Item, Machine, Operation, Order, Product, Shop
from nrgui.files import Plan
from tests.cli.conftest import run

__all__ = ["run"]

START = datetime(2027, 3, 1)
SHAFT = Product(
    "Shaft",
    routing=(
        Operation("Saw", ("Saw",), setup=15, run=1),
        Operation("Turn", ("Lathes",), setup=60, run=2, wait=30),
        Operation("Pack", ("Bench",), run=1),
    ),
    components=(Component("Steel", 500, unit="g"), Component("Box", 1, per=10, operation="Pack")),
)
WORKS = Plan.of(
    Shop(
        Clock(START, 5),
        machines=(
            Machine("Saw"),
            Machine("Lathe 1", "Lathes"),
            Machine("Lathe 2", "Lathes", 80),
            Machine("Bench"),
        ),
        materials=(Item("Steel", 500, unit="kg"), Item("Box", 100)),
        products=(SHAFT,),
        orders=(Order("A", "Shaft", 80, datetime(2027, 3, 2)), Order("B", "Shaft", 20)),
    )
)


def task(plan, name):
    return plan.expansion.origins[plan.expansion.job_position[name]].left


def at(plan, name):
    return plan.expansion.job_position[name]
