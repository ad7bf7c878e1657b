"""A document as plain blocks, and its PDF, Word and web writers."""
