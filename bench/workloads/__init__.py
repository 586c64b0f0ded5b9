"""One module for each part of the engine. Each has `rows(rounds)`, which yields its results."""
