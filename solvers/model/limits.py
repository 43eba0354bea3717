"""The sizes past which a plan is refused."""

MAX_JOBS = 20_000
MAX_UNITS = 1_000_000
MAX_MACHINES = 200
MAX_MATERIALS = 20_000
MAX_SUPPLIES = 200_000
MAX_LINKS = 200_000
MAX_CHANGEOVER_PAIRS = 2_000_000
MAX_CREWS = 200
MAX_BREAKS = 200_000  # and crew changes
MAX_STEP = 1_000_000_000
MAX_DECIMAL_PLACES = 6
# Half of what 64 bits hold, so that the sum or difference of two totals is safe too.
MAX_TOTAL = 2**62 - 1


def size_errors(
    *,
    jobs: int,
    machines: int,
    materials: int,
    supplies: int,
    links: int,
    pairs: int,
    crews: int,
    breaks: int,
) -> list[str]:
    sizes = (
        (jobs, MAX_JOBS, "job rows"),
        (machines, MAX_MACHINES, "machines"),
        (materials, MAX_MATERIALS, "materials"),
        (supplies, MAX_SUPPLIES, "supplies"),
        (links, MAX_LINKS, "links between jobs"),
        (pairs, MAX_CHANGEOVER_PAIRS, "changeover pairs"),
        (crews, MAX_CREWS, "crews"),
        (breaks, MAX_BREAKS, "breaks and crew changes"),
    )
    return [
        f"the plan has {size:,} {rows}; the limit is {limit:,}" for size, limit, rows in sizes if size > limit
    ]
