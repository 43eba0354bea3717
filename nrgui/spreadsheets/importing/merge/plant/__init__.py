"""The machines, their hours, and the plan's clock."""
