"""What a problem, a schedule and a result are, when they make sense, and the arrays that they become."""
