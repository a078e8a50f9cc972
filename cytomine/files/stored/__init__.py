"""Reads a result back from its JSON."""
