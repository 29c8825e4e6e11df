"""Sending any model's form, and reading and pinning its results."""
