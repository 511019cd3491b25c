"""How a kernel becomes machine code: the cache, Numba's internals, and the ways without them."""
