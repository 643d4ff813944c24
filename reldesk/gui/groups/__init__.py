"""The inspectors and detail windows of redundancy groups and phase-type laws."""
