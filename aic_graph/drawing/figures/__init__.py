"""Matplotlib figures of the geometry."""
