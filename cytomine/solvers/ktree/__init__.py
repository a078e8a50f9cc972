"""The best tree of a given size."""
