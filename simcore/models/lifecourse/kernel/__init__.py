"""The compiled part of the model. Only `tables` can be imported without numba."""
