"""The view of a consecutive-k design."""
