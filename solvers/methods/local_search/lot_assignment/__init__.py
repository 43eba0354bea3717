"""Annealing on the lot that each unit draws on, for the plans of `acfs`."""
