"""What the user has chosen, as the page's address holds it."""
