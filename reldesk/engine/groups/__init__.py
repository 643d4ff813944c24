"""Groups of redundant units: k-out-of-n, consecutive k-out-of-n:F, and standby."""
