"""The identity of a plan file. `docs/plan-file.md` describes its keys."""

FORMAT = "nrgui"
VERSION = 2  # a plan that uses none of its keys is written as version 1
SUFFIX = ".nrplan"
MAX_MEGABYTES = 50
MAX_BYTES = MAX_MEGABYTES * 2**20
