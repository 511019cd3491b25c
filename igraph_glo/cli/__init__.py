"""The `igraph-glo` command."""
