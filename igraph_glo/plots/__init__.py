"""Pictures of results. Each function draws on the matplotlib axes `ax`, and returns them."""

from .network import plot_network
from .quality import plot_quality
from .tree import plot_dendrogram

__all__ = ["plot_dendrogram", "plot_network", "plot_quality"]
