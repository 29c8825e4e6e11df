"""A package of interventions, in the cohort model."""
