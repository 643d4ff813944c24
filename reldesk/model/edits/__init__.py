"""Edits of diagrams: pure functions from one model, or project, to the next."""
