"""Exact search over subsets of the terminals, with pruning. Start reading at `search.py`."""
