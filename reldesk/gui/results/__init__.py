"""What is shown below a diagram."""
