"""Reports, workbooks and pictures. None of it needs a display."""
