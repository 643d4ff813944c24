"""Editors for the parts of a model, built from the marks on its fields."""
