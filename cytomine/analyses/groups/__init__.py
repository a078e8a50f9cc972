"""Complexes and function groups in a Steiner tree: match, choose and contract them."""
