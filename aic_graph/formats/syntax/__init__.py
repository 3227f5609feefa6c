"""The scanners and parsers that the formats share. They know nothing of models."""
