"""Plots, drawn from plain descriptions."""
