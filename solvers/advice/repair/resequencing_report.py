"""What is known about a schedule with few moves."""

from dataclasses import dataclass

from solvers.model.problem import Quantity


@dataclass(frozen=True)
class ResequencingReport:
    moved: tuple[str, ...] = ()  # the other jobs keep their machines and their order
    trade_off: tuple[
        tuple[int, Quantity], ...
    ] = ()  # the best value found for each number of moves that gains
