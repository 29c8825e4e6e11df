"""Putting the web app together."""

from pathlib import Path

from dash import Dash
from flask_caching import Cache

from dashboard.exports.routes import briefings, downloads
from dashboard.hosting.middleware import add_hosting, path_prefix
from dashboard.hosting.plotly_bundle import bundle
from dashboard.jobs.callback import add_jobs
from dashboard.pages.own_area.routes import uploading
from dashboard.pages.plan.routes import editing
from dashboard.pages.workshop.routes import workshops
from dashboard.shell.frame import INDEX, frame
from dashboard.shell.routing import add_routing
from dashboard.shell.search import searching
from simcore.base.inputs import bundled

ASSETS = bundled(Path(__file__).parent, "assets")
# In each process, and not in Redis, so that pages outlast an outage. About 100 kB each.
VIEWS = {"CACHE_TYPE": "SimpleCache", "CACHE_THRESHOLD": 300, "CACHE_DEFAULT_TIMEOUT": 0}


def create_app() -> Dash:
    """The whole site, with its pages, downloads and jobs. Its `server` is the WSGI app."""
    app = Dash(
        __name__,
        assets_folder=str(ASSETS),
        assets_path_ignore=["briefing"],
        index_string=INDEX,
        title="healthgap",
        update_title="",
        compress=True,
        requests_pathname_prefix=path_prefix(),
        routes_pathname_prefix="/",
        suppress_callback_exceptions=True,  # pages add their components after the first load
    )
    for routes in (downloads, briefings, bundle, editing, uploading, workshops, searching):
        app.server.register_blueprint(routes)
    app.layout = frame()
    add_routing(app, Cache(app.server, config=VIEWS))
    add_jobs(app)
    add_hosting(app)
    return app
