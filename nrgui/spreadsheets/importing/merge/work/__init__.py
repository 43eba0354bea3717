"""Orders, routings and plain jobs."""
