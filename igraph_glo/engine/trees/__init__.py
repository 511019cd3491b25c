"""Whole trees: grown by a rule or around a partition, numbered, and cut."""
