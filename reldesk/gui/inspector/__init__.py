"""The dock that edits what is selected."""
