"""Seeing a place as it is today."""
