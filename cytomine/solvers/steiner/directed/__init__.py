"""The cheapest arborescence. Start reading at `solve.py`."""
