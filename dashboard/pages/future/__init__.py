"""Seeing what is coming, with no action."""
