"""The two numbers that a running kernel shares with the thread that waits for it."""

import numpy as np

from .arrays import Ints

STOP = 0  # set from outside: return soon, the result will not be used
DONE = 1  # set by the kernel: steps finished so far


def new_signals() -> Ints:
    return np.zeros(2, np.int64)
