"""Tables into the open project, by menu, drop and paste."""
