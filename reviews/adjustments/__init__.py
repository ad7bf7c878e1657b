"""Adjustments: the ways in which a reviewer alters results, each of which needs a second reviewer.

`recording` notes every change that a reviewer makes, `effects` works out which flags each has
moved, `deciding` approves or undoes them, and `listing` gives them to pages and editions.
"""
