"""A plan of any actions: each is run alone in its own model, and then they are added up."""
