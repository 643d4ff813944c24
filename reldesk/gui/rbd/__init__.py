"""The block diagram editor."""
