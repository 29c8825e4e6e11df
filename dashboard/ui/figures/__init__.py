"""Charts, as the plain dictionaries that Plotly draws. Its classes cost 20 ms a chart."""
