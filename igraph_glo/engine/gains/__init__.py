"""What a merge is worth: one formula for each kind of objective, and the problem that holds it."""
