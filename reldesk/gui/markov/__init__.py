"""The state diagram editor."""
