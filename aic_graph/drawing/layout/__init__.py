"""The positions of the variables."""
