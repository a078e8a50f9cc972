"""From the user's lists, tables and aliases to nodes of the network."""
