"""What the searches for a tree of a given shape build on. Colour coding shares it."""
