"""A discrete-event simulation of a repairable system."""
