"""The engine's answers in a planner's words, for the window and the command line alike. No Qt."""
