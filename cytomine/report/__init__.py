"""A result as a figure and as a page, made from its JSON alone."""
