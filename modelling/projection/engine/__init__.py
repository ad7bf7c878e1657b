"""The asset-liability model of EW Appendix E."""
