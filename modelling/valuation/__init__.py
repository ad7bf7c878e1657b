"""Valuing the members of a fund or scheme."""
