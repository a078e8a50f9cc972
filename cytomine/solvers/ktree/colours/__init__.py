"""The programme over colour sets, and the bounds that prune it."""
