"""Spending a budget."""
