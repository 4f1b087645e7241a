"""The search that chooses the candidates of Auto, and how they are weighted."""
