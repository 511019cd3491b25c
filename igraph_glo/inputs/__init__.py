"""The caller's graph and arguments, checked and turned into the engine's problem."""
