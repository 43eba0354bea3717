"""Plain jobs as an order of their own."""

from collections.abc import Iterator, Sequence

from nrgui.core.shop.orders import Order
from nrgui.core.shop.products import Operation
from nrgui.core.shop.tasks import Task
from nrgui.core.shop.times import Length


def as_order(name: str, tasks: Sequence[Task]) -> Order:
    """`tasks` are along their route. Their times stay fixed, whatever quantity the order is given.

    Their material is not taken over: that is for a bill to give.
    """
    labels = {task.id: task.id.removeprefix(name).removeprefix("/") for task in tasks}

    def rows(task: Task) -> Iterator[Operation]:
        times: dict[tuple[str, ...], Length] = {
            (machine,): length for machine, length in task.durations.items()
        }
        for machines, length in (times or {task.machines: task.duration}).items():
            yield Operation(
                labels[task.id],
                machines,
                run=length,
                per=None,
                after={labels.get(other, other): wait for other, wait in task.after.items()},
                family=task.family,
                crews=task.crews,
                info=task.info,
                release=task.release,
                count=task.count,
                hold=task.hold,
            )

    last = tasks[-1]
    routing = tuple(row for task in tasks for row in rows(task))
    return Order(name, due=last.due, weight=last.weight, routing=routing)
