"""Communities that overlap, and those that grow around chosen vertices."""
