"""Comparing the listed interventions: all together, in depth, by cost and on a map."""
