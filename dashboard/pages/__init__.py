"""A folder for each thing that a user does. `menu.py` lists the pages."""
