"""The best tree of any size, where nodes may pay as well as cost."""
