"""Reading files into cells, and cells into returns and tables."""
