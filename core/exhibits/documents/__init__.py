"""A document as plain blocks, and its PDF and Word writers."""
