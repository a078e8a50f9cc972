"""A result in the formats of other programs. All are made from its JSON, so a stored one gives the same."""
