"""The published methods that `--method` names."""
