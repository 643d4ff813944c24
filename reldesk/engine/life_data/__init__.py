"""Laws fitted to right-censored lives."""
