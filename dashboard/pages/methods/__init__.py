"""Finding out how it works, and how far to trust it."""
