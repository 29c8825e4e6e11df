"""Findings as bytes: arrays in an NPZ file, and their structure in JSON. Nothing is pickled."""

import io
import json
from typing import Any

import numpy as np
import pandas as pd

from simcore.models.interface import Findings


def to_bytes(findings: Findings) -> bytes:
    arrays: dict[str, Any] = {}

    def described(one: Any) -> Any:
        if isinstance(one, np.ndarray):
            arrays[name := str(len(arrays))] = one
            return ["array", name]
        if isinstance(one, pd.DataFrame):
            columns = {
                n: c.to_numpy() if c.dtype.kind in "biuf" else c.tolist() for n, c in one.items()
            }
            return ["frame", described(columns)]
        if isinstance(one, dict):
            return ["dict", {key: described(part) for key, part in one.items()}]
        return ["plain", one]

    structure, file = json.dumps(described(findings)).encode(), io.BytesIO()
    np.savez(file, allow_pickle=False, structure=np.frombuffer(structure, np.uint8), **arrays)
    return file.getvalue()


def from_bytes(content: bytes) -> Findings:
    def built(description: Any) -> Any:
        kind, inner = description
        match kind:
            case "array":
                return arrays[inner]
            case "frame":
                return pd.DataFrame(built(inner))
            case "dict":
                return {key: built(part) for key, part in inner.items()}
        return inner

    with np.load(io.BytesIO(content), allow_pickle=False) as arrays:
        return built(json.loads(arrays["structure"].tobytes()))
