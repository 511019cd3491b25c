"""Data structures that know nothing of the rules: lists, rows, heaps, tables, tournaments."""
