"""Answers in words, made from their JSON. Reports use the same sentences."""
