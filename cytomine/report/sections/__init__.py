"""The parts of a page, in words and tables."""
