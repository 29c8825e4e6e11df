"""The Triple I cohort model (Richardson et al. 2019)."""
