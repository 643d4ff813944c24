"""The background processes that keep the window responsive."""
