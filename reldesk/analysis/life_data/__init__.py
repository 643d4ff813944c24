"""The life data study."""
