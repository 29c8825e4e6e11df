"""A policy of heart-disease prevention."""
