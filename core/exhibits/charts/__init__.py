"""Charts, described in Vega-Lite and drawn on the server."""
