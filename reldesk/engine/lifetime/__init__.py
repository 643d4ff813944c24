"""From laws to figures: the life measures of any survival function, and the downtime of any availability."""
