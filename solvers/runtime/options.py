"""How a solve is to go about its work."""

from dataclasses import dataclass

DEFAULT_EPSILON = 0.1


@dataclass(frozen=True)
class Options:
    epsilon: float = DEFAULT_EPSILON  # for fptas and ptas
    formulation: str | None = None  # for mip; None is the best that fits
    plain: bool = False  # the paper's algorithm alone: no warm start, added bound or polish
    gap: float = 0.0  # stop this near the bound
    seed: int = 0
