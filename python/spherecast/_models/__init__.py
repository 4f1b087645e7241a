"""Models: immutable settings that `fit` turns into a `Fit`; regression; the simulation."""
