"""Gives the inventory bound to the methods of Davari et al., whose paper does not have it."""

from solvers.bounds.inventory import store_bound
from solvers.methods.single_machine.recognisers.inventory import Inventory
from solvers.runtime.context import SolveContext


def optimise(context: SolveContext) -> None:
    context.raise_bound(store_bound(Inventory.of(context.free)))
