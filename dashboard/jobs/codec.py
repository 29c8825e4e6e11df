"""Results as bytes: arrays in an NPZ file, and their structure in JSON. Nothing is pickled."""

import io
import json
from dataclasses import fields, is_dataclass
from typing import Any, get_args

import numpy as np
import pandas as pd

from dashboard.jobs.tasks import Outcome
from simcore.measures.counts import Result
from simcore.measures.economics import Ledger
from simcore.measures.summary import Bands

KINDS: dict[str, Any] = {
    f"{one.__module__}.{one.__name__}": one for one in (*get_args(Outcome), Result, Ledger, Bands)
}
LEFT_OUT = "scenario"  # which whoever asks for the result has already


def to_bytes(value: object) -> bytes:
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
        if is_dataclass(one):
            parts = {f.name: getattr(one, f.name) for f in fields(one) if f.name != LEFT_OUT}
            return [f"{type(one).__module__}.{type(one).__name__}", described(parts)]
        if isinstance(one, dict):
            return ["dict", {key: described(part) for key, part in one.items()}]
        return ["tuple" if isinstance(one, tuple) else "plain", one]

    structure, file = json.dumps(described(value)).encode(), io.BytesIO()
    np.savez(file, allow_pickle=False, structure=np.frombuffer(structure, np.uint8), **arrays)
    return file.getvalue()


def from_bytes(content: bytes, scenario: object = None) -> Any:
    def built(description: Any) -> Any:
        kind, inner = description
        if kind in KINDS:
            asks = LEFT_OUT in (field.name for field in fields(KINDS[kind]))
            return KINDS[kind](**built(inner), **({LEFT_OUT: scenario} if asks else {}))
        match kind:
            case "array":
                return arrays[inner]
            case "frame":
                return pd.DataFrame(built(inner))
            case "dict":
                return {key: built(part) for key, part in inner.items()}
        return tuple(inner) if kind == "tuple" else inner

    with np.load(io.BytesIO(content), allow_pickle=False) as arrays:
        return built(json.loads(arrays["structure"].tobytes()))
