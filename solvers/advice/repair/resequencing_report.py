"""What is known about a schedule with few moves. The window imports it, and so it loads no solver."""

from dataclasses import dataclass

from solvers.model.problem import Quantity


@dataclass(frozen=True)
class ResequencingReport:
    moved: tuple[str, ...] = ()  # the other jobs keep their machines and their order
    # The best value found with each number of moves that gains on fewer.
    trade_off: tuple[tuple[int, Quantity], ...] = ()
