"""The maximal connected subgraphs that several labelled graphs share (MULE's definition 2)."""
