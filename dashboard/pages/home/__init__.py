"""Starting out."""
