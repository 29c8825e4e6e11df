"""The app, for gunicorn. With `--preload`, every worker starts warm and shares this memory."""

from dashboard.app import create_app
from dashboard.cli.server import warm_up
from dashboard.hosting.middleware import start_logging

start_logging("info")
application = create_app().server
warm_up()
