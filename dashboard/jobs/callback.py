"""The background callback. assets/jobs.js starts it, and shows its progress and its end."""

from dash import ClientsideFunction, Dash, Input, Output
from dash.background_callback.managers import BaseBackgroundCallbackManager

from dashboard.hosting import storage
from dashboard.jobs.local import LocalJobs
from dashboard.jobs.work import run_scenarios
from simcore import InputError

POLL_MS = 150


def _manager() -> BaseBackgroundCallbackManager:
    if not storage.redis_url():
        return LocalJobs()
    try:
        from dashboard.jobs.remote import RemoteJobs
    except ImportError:
        raise InputError("REDIS_URL is set, so install healthgap with its [host] extra.") from None
    return RemoteJobs()


def add_jobs(app: Dash) -> None:
    """Run scenarios in the background: on workers if REDIS_URL is set, and otherwise locally."""
    # Its stores are part of every page, so a run goes on when the user looks at another.
    app.callback(
        Output("job-ended", "data"),
        Input("job", "data"),
        background=True,
        manager=_manager(),
        progress=Output("job-progress", "data"),
        cancel=Input("job-cancel", "data"),
        interval=POLL_MS,
        prevent_initial_call=True,
    )(run_scenarios)
    for store, function in (("job-progress", "progressed"), ("job-ended", "ended")):
        app.clientside_callback(
            ClientsideFunction("healthgap", function),
            Input(store, "data"),
            Input(store, "modified_timestamp"),
            prevent_initial_call=True,
        )
