"""One solve in progress: what is left to decide, the best schedule and bound so far, and when to stop."""
