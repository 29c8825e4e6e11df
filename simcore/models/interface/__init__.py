"""What every model has in common: its scenario, its report, and the object that joins them."""
