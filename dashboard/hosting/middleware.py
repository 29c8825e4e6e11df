"""What a public server needs: a health route, headers, a log and a path prefix."""

import logging
import os
import re
import time
from collections.abc import Callable, Iterable
from importlib.metadata import version
from typing import Any

from dash import Dash
from flask import Response, g, request
from werkzeug.exceptions import HTTPException, RequestEntityTooLarge
from werkzeug.utils import redirect

from dashboard.hosting import storage
from simcore import InputError

LARGEST_REQUEST = 1_000_000  # bytes; the area page's upload has its own limit
SLOW = 2  # seconds
HEADERS = {
    "X-Content-Type-Options": "nosniff",
    "X-Frame-Options": "DENY",
    "Referrer-Policy": "no-referrer",  # an address holds the user's scenario
    "Cross-Origin-Opener-Policy": "same-origin",
    "Permissions-Policy": "camera=(), geolocation=(), microphone=()",
}
POLICY = (
    "default-src 'self'; script-src 'self' {scripts}; img-src 'self' data: blob:; "
    "style-src 'self' 'unsafe-inline'; "  # Plotly styles its charts inline
    "object-src 'none'; base-uri 'none'; form-action 'self'; frame-ancestors 'none'"
)
PROBE = storage.Shelf("health", 60, most_entries=1, most_bytes=1_000_000)

Wsgi = Callable[[dict[str, Any], Any], Iterable[bytes]]

log = logging.getLogger("dashboard.requests")


def start_logging(usual_level: str) -> None:
    """At the level in HEALTHGAP_LOG, or else the usual one. Jobs inherit it."""
    level = os.environ.get("HEALTHGAP_LOG", usual_level).upper()
    if level not in logging.getLevelNamesMapping():
        raise InputError("HEALTHGAP_LOG must be debug, info, warning or error.")
    logging.basicConfig(format="%(asctime)s %(levelname)s [%(process)d] %(name)s: %(message)s")
    logging.getLogger("dashboard").setLevel(level)
    os.environ["HEALTHGAP_LOG"] = level  # for jobs


def path_prefix() -> str:
    """With a slash at each end."""
    given = os.environ.get("HEALTHGAP_PREFIX", "").strip("/")
    if not re.fullmatch(r"[\w/-]*", given, re.ASCII):
        raise InputError("HEALTHGAP_PREFIX can have only letters, digits, hyphens and slashes.")
    return f"/{given}/" if given else "/"


def add_hosting(app: Dash) -> None:
    """Last of all, as the policy lists the app's inline scripts."""
    server: Any = app.server
    policy = POLICY.format(scripts=" ".join(app.csp_hashes()))
    server.config["MAX_CONTENT_LENGTH"] = LARGEST_REQUEST
    server.wsgi_app = _under(path_prefix().rstrip("/"), server.wsgi_app)
    server.get("/health")(_health)
    server.register_error_handler(Exception, _refusal)

    @server.before_request
    def note_the_time() -> None:
        g.start = time.monotonic()

    @server.before_request
    def drop_a_trailing_slash() -> Any:
        """A page's links are relative, and would all break."""
        page = re.fullmatch(r"/(\w+)/", request.path, re.ASCII)
        query = request.query_string.decode(errors="replace")
        return page and redirect(f"../{page[1]}?{query}".removesuffix("?"))

    @server.after_request
    def finish(response: Response) -> Response:
        response.headers.update(HEADERS | {"Content-Security-Policy": policy})
        took = time.monotonic() - g.get("start", time.monotonic())
        level = logging.WARNING if took > SLOW or response.status_code >= 500 else logging.INFO
        # The route, and never the address, which holds what the user has entered.
        route = request.url_rule.rule if request.url_rule else "-"
        log.log(level, "%s %s %d %.0f ms", request.method, route, response.status_code, 1000 * took)
        return response


def _health() -> dict[str, object]:
    """Always 200, since most pages work without the store. `status` says whether runs do."""
    try:
        PROBE.put("probe", b"ok")
        trouble = None
    except storage.StorageError as error:
        trouble = str(error)
    return {
        "status": "degraded" if trouble else "ok",
        "trouble": trouble,
        "jobs": "celery" if storage.redis_url() else "local",
        "version": version("healthgap"),
    }


def _refusal(error: Exception) -> Any:
    if isinstance(error, RequestEntityTooLarge):
        return Response("This request is too large.", 413, mimetype="text/plain")
    if isinstance(error, HTTPException):
        return error
    log.error("Could not answer %s", request.url_rule, exc_info=error)
    return Response(
        "Something went wrong on our side, and has been logged.", 500, mimetype="text/plain"
    )


def _under(prefix: str, app: Wsgi) -> Wsgi:
    """Whether or not a proxy in front has taken the prefix off."""

    def mounted(environ: dict[str, Any], start_response: Any) -> Iterable[bytes]:
        path = environ.get("PATH_INFO", "")
        if path == prefix:
            return redirect(f"{prefix}/")(environ, start_response)
        if path.startswith(f"{prefix}/"):
            environ["PATH_INFO"] = path.removeprefix(prefix)
        return app(environ, start_response)

    return mounted if prefix else app
