"""Making a plan. Each British model has a folder, with its form, its cards and its wording."""
