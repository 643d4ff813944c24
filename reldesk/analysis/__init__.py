"""Turns a model into engine calls, and names the measures."""
