"""Excel and OpenDocument workbooks, whose tables are handed on as text."""
