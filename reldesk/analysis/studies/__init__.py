"""The design and maintenance studies."""
