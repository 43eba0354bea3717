"""The identity of a plan file. `docs/plan-file.md` describes its keys."""

FORMAT = "nrgui"
VERSION = 3  # a plan is written in the oldest version that holds it
SUFFIX = ".nrplan"
MAX_MEGABYTES = 50
MAX_BYTES = MAX_MEGABYTES * 2**20
