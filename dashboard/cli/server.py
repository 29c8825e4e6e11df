"""Serving the dashboard with Waitress, which runs on every system."""

import ipaddress
import logging
import socket
import threading

import psutil
import waitress

from dashboard.app import create_app
from dashboard.hosting import storage
from dashboard.hosting.middleware import path_prefix, start_logging
from dashboard.jobs.local import start_fork_server
from dashboard.pages.own_area.routes import LARGEST_UPLOAD
from dashboard.pages.workshop.links import ON_THE_NETWORK
from simcore import InputError
from simcore.models.cvd import engine as cvd_model
from simcore.places import calibration

WARM_UP_DELAY = 3  # seconds: compiling would otherwise compete with the first page
HIGHEST_PORT = 65535
MOST_CONNECTIONS = 400  # a browser holds several, and a room holds many browsers
ALONE = "Only this computer can open it. To let a room join on this network, add --host 0.0.0.0."


def serve(host: str, port: int) -> None:
    start_logging("warning")
    listener = _listen(host, port)
    bound, port = listener.getsockname()[:2]
    app, shared = create_app(), [_address(one, port) for one in _network_hosts(bound)]
    app.server.config[ON_THE_NETWORK] = shared[0] if shared else ""
    timer = threading.Timer(WARM_UP_DELAY, _get_ready)
    timer.daemon = True
    timer.start()
    logging.getLogger("waitress.queue").setLevel(logging.ERROR)  # a short queue is normal
    here = {"0.0.0.0": "127.0.0.1", "::": "::1"}.get(bound, host)
    lines = [
        f"healthgap is running at {_address(here, port)}",
        "Open that address in a browser. Press Ctrl+C here to stop.",
        *(_invitation(shared) if not ipaddress.ip_address(bound).is_loopback else [ALONE]),
    ]
    print("\n".join(lines), flush=True)
    waitress.serve(
        app.server,
        sockets=[listener],
        threads=8,
        connection_limit=MOST_CONNECTIONS,
        max_request_body_size=2 * LARGEST_UPLOAD,
        ident=None,
    )


def warm_up() -> None:
    """Fit the rates and compile the kernels that pages use, so that no user waits for them."""
    calibration.warm_up()
    cvd_model.warm_up()


def _get_ready() -> None:
    warm_up()
    if not storage.redis_url():
        start_fork_server()


def _invitation(addresses: list[str]) -> list[str]:
    if not addresses:
        return ["This computer does not seem to be on a network, so nobody else can join yet."]
    return [
        f"A room on the same network can join at {' or '.join(addresses)}",
        "There is no password. If phones cannot connect, allow this port through the firewall.",
    ]


def _network_hosts(bound: str) -> list[str]:
    """This computer's addresses that others might reach, likeliest first."""
    if not (address := ipaddress.ip_address(bound)).is_unspecified:
        return [] if address.is_loopback else [bound]
    up = {name for name, state in psutil.net_if_stats().items() if state.isup}
    found = [
        ipaddress.ip_address(one.address.partition("%")[0])
        for name, held in psutil.net_if_addrs().items()
        for one in held
        if name in up and one.family == _family(bound)
    ]
    usable = [str(one) for one in found if not (one.is_loopback or one.is_link_local)]
    return sorted(usable, key=lambda one: (not one.startswith("192.168."), one.startswith("172.")))


def _address(host: str, port: int) -> str:
    return f"http://{f'[{host}]' if ':' in host else host}:{port}{path_prefix()}"


def _family(host: str) -> socket.AddressFamily:
    return socket.AF_INET6 if ":" in host else socket.AF_INET


def _listen(host: str, port: int) -> socket.socket:
    if not 0 <= port <= HIGHEST_PORT:
        raise InputError(f"The port must be from 0 to {HIGHEST_PORT}, not {port}.")
    try:
        return socket.create_server((host, port), family=_family(host))
    except OSError as error:
        cause = str(error.strerror).partition(" (while")[0].lower()
        raise InputError(
            f"Cannot listen on {host}, port {port}: {cause}. "
            "If healthgap is not running there already, try another --port."
        ) from None
