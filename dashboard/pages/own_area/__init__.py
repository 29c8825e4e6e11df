"""Making an area of one's own."""
