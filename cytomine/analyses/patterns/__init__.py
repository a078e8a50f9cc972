"""What `conserved` does around its search: gather networks, group orthologs, and name the patterns."""
