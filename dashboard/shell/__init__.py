"""The frame around every page: its menu, its sidebar and the routing between them."""
