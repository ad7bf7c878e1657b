"""The solvency measures (Appendix C of both reports)."""
