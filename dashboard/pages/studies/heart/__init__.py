"""The heart-health study: one person's prospects, and its charts."""
