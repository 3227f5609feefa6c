"""Exact sums over hidden variables, by elimination."""
