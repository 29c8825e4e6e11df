"""From a scenario document to the model that runs it."""
