"""The view of a redundancy allocation."""
