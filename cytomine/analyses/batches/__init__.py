"""Connect each of many gene sets in one network, which is weighed once."""
