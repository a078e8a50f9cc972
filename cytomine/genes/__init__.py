"""Lists, groups and aliases of genes as they were read, not yet matched to a network."""
