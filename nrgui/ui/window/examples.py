"""The example plans that ship with the program."""

from dataclasses import dataclass
from pathlib import Path

from nrgui.core.assets import RESOURCES
from nrgui.files.format import SUFFIX


@dataclass(frozen=True)
class Example:
    stem: str
    title: str
    story: str

    @property
    def path(self) -> Path:
        return RESOURCES / "examples" / f"{self.stem}{SUFFIX}"


EXAMPLES = (
    Example("press-shop", "Press shop", "Three presses wait on coils of steel, and orders are running late."),
    Example(
        "job-shop", "Job shop", "Pumps and valves are turned, milled and painted once their castings come."
    ),
    Example("gate-works", "Gate works", "Three products with routings and bills. Change a quantity and see."),
    Example("filling-line", "Filling line", "Two lines draw on one tank, need washes, and race the fruit."),
    Example("clinic", "Vaccination clinic", "Appointments should keep their slots before the doses expire."),
    Example("loading-dock", "Loading dock", "Trucks fill and empty a floor that holds only 60 pallets."),
    Example("contractor", "Contractor's cash flow", "Each job costs cash up front and pays when it is done."),
)
PAPER_EXAMPLES = (
    Example("paper-inventory", "A bounded store", "The example of Davari and others."),
    Example("paper-expiring-lots", "Expiring lots", "The example of assign, chain and fix."),
    Example("paper-money", "Money as a material", "An example of Gafarov and others."),
    Example("paper-two-deliveries", "Two deliveries", "A case for the approximation schemes."),
)
