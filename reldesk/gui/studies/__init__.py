"""The views of the studies."""
