"""How good a partition, a cover or a tree is."""
