"""Groups: a heuristic that gives every variable a home, for reading a model. docs/groups.md describes the method."""
