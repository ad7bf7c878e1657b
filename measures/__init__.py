"""The Section 13 measures. Each is declared in a file of its own, and listed in `register`."""
