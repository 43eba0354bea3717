"""CP-SAT and HiGHS, under a solve's time limit, with their bounds rounded to the safe side."""
