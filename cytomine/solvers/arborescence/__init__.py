"""Bounds and exact search for the cheapest arborescence from a root to a set of terminals."""
