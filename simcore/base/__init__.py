"""What every other part needs: axes, errors, inputs, documents, threads, caches and cubes."""
