"""Real dates: between a planner's calendar and the engine's steps. No Qt.

Moments are local wall-clock times with no zone, so summer time and the computer's zone change nothing.
"""
