"""A page's address as a QR code. A long one would be too fine to scan, and is shortened."""

import hashlib
from urllib.parse import urlsplit

import segno
from flask import current_app

from dashboard.hosting.storage import DAY, Shelf

ON_THE_NETWORK = "HEALTHGAP_ON_THE_NETWORK"  # in the app's config: where a room can reach it
LINKS = Shelf("links", DAY, most_entries=5000, most_bytes=100_000_000)
LONGEST_DIRECT = 40
ALONE = "Phones cannot reach this computer yet. Start healthgap with --host 0.0.0.0."


def invitation(root: str, link: str) -> dict[str, str]:
    """`root` is where the presenter's browser found the app, and `link` is relative to it."""
    local = urlsplit(root).hostname in ("127.0.0.1", "localhost", "::1")
    on_network = current_app.config.get(ON_THE_NETWORK)
    if len(link) > LONGEST_DIRECT:
        code = hashlib.sha256(link.encode()).hexdigest()[:12]
        LINKS.put(code, link.encode())
        link = f"go/{code}"
    address = (on_network if local and on_network else root) + link
    return {
        "address": address,
        "picture": segno.make(address, error="m", micro=False).svg_data_uri(light="#fff", border=3),
        "note": ALONE * (local and not on_network),
    }


def lengthened(code: str) -> str | None:
    return link.decode() if (link := LINKS.get(code)) else None
