"""The long-term cost efficiency measures (Appendix D of both reports)."""
