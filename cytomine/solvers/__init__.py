"""Arrays in, arrays out: no names, files, HTTP or printing."""
