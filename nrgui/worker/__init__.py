"""The process in which the window has the engine work, and what crosses the pipe to it. No Qt."""
