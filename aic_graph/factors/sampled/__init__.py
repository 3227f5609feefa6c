"""Estimates of the same sums, from samples of the network."""
