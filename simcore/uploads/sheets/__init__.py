"""Reading the files that users really have."""
