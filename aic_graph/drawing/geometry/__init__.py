"""Boxes, edges, outlines and labels as plain data, which both matplotlib and the browser draw."""
