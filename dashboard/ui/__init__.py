"""What pages are made of: content blocks, shared cards, figures, words and numbers."""
