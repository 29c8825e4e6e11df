"""Cards that any model's results can use."""
