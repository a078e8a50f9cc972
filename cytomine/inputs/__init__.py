"""Turn paths, DataFrames, mappings and graphs, as users have them, into what the analyses take."""
