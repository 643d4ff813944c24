"""The Markov chains of block diagrams."""
