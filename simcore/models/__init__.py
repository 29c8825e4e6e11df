"""The published models, each behind the one interface in `interface/`."""
