"""Materials, deliveries and bills."""
