"""A place as it is today, before anything is done."""
