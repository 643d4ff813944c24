"""From laws to figures: the life measures of any survival function, and the availability of a repaired unit."""
