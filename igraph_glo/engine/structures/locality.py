"""An order of the vertices in which neighbours tend to lie near each other in memory.

Once a graph outgrows the processor's cache, a search spends most of its time waiting for the
labels of far neighbours. Sorting by name scatters them as a shuffle does.
"""

import numpy as np
from numpy.typing import NDArray

from igraph_glo.engine.runtime.arrays import Ints
from igraph_glo.engine.runtime.jit import kernel

from .csr import Csr

MANY_VERTICES = 10_000  # fewer fit the nearest caches in any order


def local_order(graph: Csr) -> Ints:
    """The vertices as a depth-first walk meets them."""
    order, stack = np.empty((2, graph.vertex_count), np.int32)
    _walk(graph, graph.starts[:-1].copy(), np.zeros(len(order), np.bool_), stack, order)
    return order


@kernel
def _walk(graph: Csr, next_link: Ints, is_met: NDArray[np.bool_], stack: Ints, order: Ints) -> None:
    met = 0
    for origin in range(len(order)):
        height, vertex = 0, origin
        while height > 0 or not is_met[vertex]:
            if not is_met[vertex]:
                is_met[vertex], order[met], stack[height] = True, vertex, vertex
                met += 1
                height += 1
            top = stack[height - 1]
            if next_link[top] < graph.starts[top + 1]:
                vertex = graph.neighbours[next_link[top]]
                next_link[top] += 1
            else:
                height -= 1
