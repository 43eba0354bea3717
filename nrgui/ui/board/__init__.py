"""The board: Gantt lanes over stock plots on one time axis, and the list of unplanned jobs."""
