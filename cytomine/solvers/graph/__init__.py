"""Graph structures and algorithms that every solver builds on."""
