"""Numba kernels: arrays in, arrays out; no igraph and no files.

docs/engine.md explains how the parts fit, and why skipping work never changes a result.
"""
