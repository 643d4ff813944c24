"""Spreadsheets and pasted tables, read as people really save them."""
