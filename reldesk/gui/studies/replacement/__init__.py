"""The view of a replacement study."""
