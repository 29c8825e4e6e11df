"""Charts, as the plain dictionaries that Plotly draws. Its classes cost 20 ms a chart."""

from dashboard.ui.figures.marks import Mark, ranged
from dashboard.ui.figures.rankings import ranked_bars, ranked_prices, tornado
from dashboard.ui.figures.series import by_age, columns, lines, panels, slopes
from dashboard.ui.figures.theme import SCREENS, Screen
