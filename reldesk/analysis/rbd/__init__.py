"""Solves block diagrams."""
