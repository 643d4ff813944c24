"""The mathematics, on arrays. It knows nothing of projects, files or windows."""
