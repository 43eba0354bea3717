"""Values that no schedule beats, and simple proofs that there is no schedule."""
