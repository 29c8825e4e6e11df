"""Running a workshop: rooms, and links that a phone can scan."""
