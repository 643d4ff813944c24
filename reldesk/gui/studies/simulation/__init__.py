"""The view of a simulation study."""
