"""Reading membership files and mortality tables."""
