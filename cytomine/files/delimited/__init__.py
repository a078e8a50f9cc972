"""What every delimited file needs: its separator and header, and its cells by column."""
