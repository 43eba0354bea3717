"""The ways to find schedules and proofs. `catalogue` lists them."""
