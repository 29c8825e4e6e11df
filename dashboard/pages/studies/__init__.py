"""Exploring the published studies."""
