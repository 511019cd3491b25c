"""The nested tree: a search at every scale, its merges' resolutions, and its levels."""
