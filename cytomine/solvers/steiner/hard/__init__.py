"""For instances that the quick steps leave open. Start reading at `settle.py`."""
