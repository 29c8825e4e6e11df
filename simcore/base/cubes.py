"""Files of precomputed results, each with a record of what it was built from."""

import hashlib
import json
import logging
from collections.abc import Callable
from dataclasses import dataclass
from functools import cached_property
from pathlib import Path

import numpy as np

from simcore.base.axes import Array
from simcore.base.inputs import DATA, bundled, fingerprint

FOLDER = bundled(DATA.parent, "precomputed")

log = logging.getLogger(__name__)


@dataclass(frozen=True)
class Cube:
    """One file of stored arrays, used only while its model and its inputs are unchanged."""

    name: str
    model_version: int
    input_folders: tuple[str, ...]
    build: Callable[[], dict[str, dict[str, Array]]]  # named arrays, by entry
    folder: Path = FOLDER

    def write(self) -> None:
        arrays = {
            f"{entry}/{name}": array
            for entry, named in self.build().items()
            for name, array in named.items()
        }
        self.folder.mkdir(exist_ok=True)
        np.savez_compressed(self.path, allow_pickle=False, **arrays)
        # Kept apart, so that rewording an input rewrites this small file and not the binary one.
        self._record_path.write_text(json.dumps(self._record(), indent=2) + "\n")

    def why_stale(self) -> str | None:
        """None when the file was built from today's inputs by today's model."""
        try:
            recorded, current = json.loads(self._record_path.read_text()), self._record()
        except (OSError, ValueError):
            return "it is missing or unreadable"
        reasons = {
            "model_version": "the model has changed",
            "inputs": "its inputs have changed",
            "file": "the file is damaged",
        }
        return next(
            (why for key, why in reasons.items() if recorded.get(key) != current[key]), None
        )

    def read(self, entry: str) -> dict[str, Array] | None:
        """An entry's arrays, or None if it is absent or the cube cannot be trusted."""
        if not self._usable:
            return None
        with np.load(self.path) as file:
            prefix = f"{entry}/"
            found = {key.removeprefix(prefix): file[key] for key in file if key.startswith(prefix)}
        return found or None

    @property
    def path(self) -> Path:
        return self.folder / f"{self.name}.npz"

    @property
    def _record_path(self) -> Path:
        return self.path.with_suffix(".json")

    @cached_property
    def _usable(self) -> bool:
        if why := self.why_stale():
            log.warning("Not using %s, as %s. Run `healthgap precompute`.", self.path.name, why)
        return why is None

    def _record(self) -> dict[str, object]:
        return {
            "model_version": self.model_version,
            "inputs": fingerprint(*self.input_folders),
            "file": hashlib.sha256(self.path.read_bytes()).hexdigest(),
        }
