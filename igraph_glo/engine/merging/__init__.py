"""The merge rules GLO, SSG and MSG, from a problem to a log of merges."""
