"""The formats in which programs exchange networks. Each reader fills a `Contents` for `building`."""
