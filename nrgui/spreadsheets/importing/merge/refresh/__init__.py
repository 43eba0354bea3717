"""Joins the tables' rows with the planner's edits, placements and progress."""
