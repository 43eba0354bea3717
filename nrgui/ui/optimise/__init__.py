"""Optimising in the background, and comparing the proposal with the planner's schedule."""
