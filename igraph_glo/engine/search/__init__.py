"""The search for a good partition: moves, sweeps and their refinement."""
