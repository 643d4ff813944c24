"""The view of an inspection study."""
