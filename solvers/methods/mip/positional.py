"""Which job has which place in the sequence: formulation SBF of Davari et al., (7) to (13)."""

from pulp import lpDot, lpSum

from solvers.backends.highs import Program, Solution
from solvers.methods.single_machine.recognisers.inventory import Inventory
from solvers.runtime.context import SolveContext


def solve(context: SolveContext, inventory: Inventory) -> None:
    program = Program(context)
    units = range(len(inventory.job))
    holds = [[program.binary() for _ in units] for _ in units]  # by place and unit
    for unit in units:
        program.require(lpSum(place[unit] for place in holds) == 1)
    end = 0
    level = inventory.initial
    for place in holds:
        end_before = end
        level_before = level
        end = program.variable(whole=True)
        level = program.variable(0, inventory.capacity)
        program.require(lpSum(place) == 1)
        program.require(end >= lpDot((inventory.release + inventory.duration).tolist(), place))
        program.require(end >= end_before + lpDot(inventory.duration.tolist(), place))
        program.require(level == level_before + lpDot(inventory.change.tolist(), place))
    program.require(end >= (context.bound or 0))
    program.minimise(end)

    def offer(solution: Solution) -> None:
        context.offer(inventory.entries(solution.of(holds).argmax(axis=1)))

    start = [] if context.schedule is None else inventory.order(context.schedule).tolist()
    program.solve(((holds[place][unit], 1) for place, unit in enumerate(start)), offer)
