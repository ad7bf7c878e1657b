"""Projecting assets and liabilities under many economic scenarios."""
