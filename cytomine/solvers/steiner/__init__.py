"""Exact Steiner trees with costs on nodes and edges. Start reading at `solve.py`."""
