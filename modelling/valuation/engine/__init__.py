"""A Projected Unit valuation of members' benefits, by yearly cash flows."""
