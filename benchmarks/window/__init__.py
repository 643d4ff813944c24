"""The figures of the real window, with its real workers."""
