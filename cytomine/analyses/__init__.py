"""One module per question: validate, weigh, solve, and name the answer. No files, no Cytoscape."""
