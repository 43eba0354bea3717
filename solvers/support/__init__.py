"""Tools that know nothing of scheduling: arrays, compiled kernels, time limits and wording."""
