"""Charts, drawn on the server as SVG so that pages need no script.

Charts of a few series are described in Vega-Lite. Those that name many subjects are drawn on a
`Canvas`, since Vega-Lite cannot keep labels apart and takes a tenth of a second for each chart.
"""
