"""Imported once by the process that jobs are forked from, so that each starts ready to work."""

import dashboard.jobs.local  # noqa: F401
from simcore.places.calibration import warm_up

warm_up()
