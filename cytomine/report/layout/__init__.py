"""Places for the nodes of a graph. Points are complex numbers: x is the real part, and y runs down."""
