"""The panels that explain an answer: weak points, what-if, comparison and the working."""
