"""One parser for each graph format, and how a format is recognised."""
