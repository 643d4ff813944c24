"""Design and maintenance decisions: redundancy, unit size, inspection and replacement."""
