"""Plotly's browser library, from the installed package. At 5 MB it is compressed only once."""

import gzip
from functools import cache
from importlib.metadata import version
from importlib.resources import files

from flask import Blueprint, Response, request

ADDRESS = f"plotly-{version('plotly')}.min.js"

bundle = Blueprint("plotly_bundle", __name__)


@bundle.get(f"/{ADDRESS}")
def script() -> Response:
    headers = {"Cache-Control": "public, max-age=31536000, immutable", "Vary": "Accept-Encoding"}
    if request.accept_encodings["gzip"]:
        headers["Content-Encoding"] = "gzip"
        return Response(_compressed(), mimetype="text/javascript", headers=headers)
    return Response(_source(), mimetype="text/javascript", headers=headers)


def _source() -> bytes:
    return (files("plotly") / "package_data" / "plotly.min.js").read_bytes()


@cache
def _compressed() -> bytes:
    return gzip.compress(_source(), compresslevel=4)
