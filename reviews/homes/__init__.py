"""What an actuary and a reviewer see on a round's first page."""
