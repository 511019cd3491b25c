"""Delimited text: edge lists and matrices, their headings and their columns."""
