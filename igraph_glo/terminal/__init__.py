"""What both commands share: the console, groups of options, and reading a network."""
