"""What the planner knows, in dates, minutes and pieces: plain rows that never change.

The engine's problem is worked out from them by `nrgui.core.expansion`.
"""

from nrgui.core.shop.orders import Order
from nrgui.core.shop.products import Basis, Component, Operation, Product
from nrgui.core.shop.progress import NOT_BEGUN, REST, Progress, Run
from nrgui.core.shop.resources import ChangeoverTimes, Machine, SetUp, SizeChange, Staffing, Stop
from nrgui.core.shop.shop import Shop
from nrgui.core.shop.stock import Delivery, Item
from nrgui.core.shop.tasks import Task

__all__ = [
    "NOT_BEGUN",
    "REST",
    "Basis",
    "ChangeoverTimes",
    "Component",
    "Delivery",
    "Item",
    "Machine",
    "Operation",
    "Order",
    "Product",
    "Progress",
    "Run",
    "SetUp",
    "Shop",
    "SizeChange",
    "Staffing",
    "Stop",
    "Task",
]
