"""From cells to the items of a return."""
