"""The main window, and the handling of files."""
