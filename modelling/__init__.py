"""Long calculations: valuing a fund's members, and projecting its assets and liabilities."""
