"""What the user describes: frozen values, their expressions, and the problems found in them."""
