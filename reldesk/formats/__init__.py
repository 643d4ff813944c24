"""The files that RelDesk reads and writes."""
