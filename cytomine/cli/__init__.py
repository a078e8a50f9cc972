"""The command line. Only the parser is imported at start, so that `--help` is quick."""
