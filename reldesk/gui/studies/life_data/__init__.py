"""The life data study in the window."""
