"""Spending a budget on the actions of one set of evidence."""
