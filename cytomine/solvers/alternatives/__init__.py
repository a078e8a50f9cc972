"""What the best answer loses without each of its nodes, and which answers come next."""
