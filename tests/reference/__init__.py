"""Slow, plain twins of the methods, from which the tests take their expected values."""
