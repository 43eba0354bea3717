"""What only the planner can say about a table."""
