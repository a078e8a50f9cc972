"""The runs that a session's own tables record: listing, showing again, comparing and removing them."""
