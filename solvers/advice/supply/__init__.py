"""Questions about deliveries and purchases."""
