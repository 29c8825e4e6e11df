"""Where caches go. The package's own folder may be read-only."""

import hashlib
import os
from collections.abc import Iterable
from importlib.metadata import version
from pathlib import Path

from platformdirs import user_cache_path

FOLDER_SETTING = "HEALTHGAP_CACHE"


def cache_root() -> Path:
    """The folder that HEALTHGAP_CACHE names, or else the user's own. It may not exist yet."""
    return Path(os.environ.get(FOLDER_SETTING) or user_cache_path("healthgap"))


def stamp(files: Iterable[Path]) -> str:
    """Part of a cache's name, so that what another version left there is never found."""
    digest = hashlib.sha256(version("healthgap").encode())
    for path in sorted(files):
        digest.update(path.read_bytes())
    return digest.hexdigest()[:16]
