"""A document as a TOML file, and as text for a link. Neither checks what the document says."""

import base64
import json
import re
import tomllib
import zlib
from pathlib import Path
from typing import Any

import tomli_w

from simcore.base.decoding import content_of, decode
from simcore.base.errors import InputError, quote

Document = dict[str, Any]

FORMAT = 1
# Lists, and one of each.
PARTS = {"interventions": "intervention", "changes": "change", "options": "option"}
MOST_BYTES = 100_000
TOO_LARGE = f"A scenario or area file can be at most {MOST_BYTES // 1000} kB."
# Word processors curl the quotation marks around a value.
CURLED = re.compile(r"(?m)^([^#\"'\n=]*=\s*)[“”‘’](.*)[“”‘’](\s*(?:#.*)?)$")
NUMBERS = re.compile(r"\[\n((?: +[-+.\de]+,\n)+) *\]")


def read_file(path: Path) -> Document:
    """The document in a TOML file, or an `InputError` that says why it cannot be read."""
    return from_toml(content_of(path, MOST_BYTES))


def write_file(path: Path, document: Document) -> None:
    """Save it as TOML, over any file of that name. The name must end in .toml."""
    if path.suffix.lower() != ".toml":
        raise InputError(f"The file to save must end in .toml, and {quote(path.name)} does not.")
    try:
        path.write_text(to_toml(document), encoding="utf-8")
    except OSError as error:
        raise InputError(f"Cannot write {path}: {error.strerror}.") from None


def from_toml(content: bytes) -> Document:
    """The document in a file's bytes, forgiving their encoding and curled quotation marks."""
    if len(content) > MOST_BYTES:
        raise InputError(TOO_LARGE)
    text = decode(content, "A scenario or an area is plain text, saved as .toml.")
    text = "\n".join(text.replace("\xa0", " ").splitlines())
    text = CURLED.sub(
        lambda line: f"{line[1]}{json.dumps(line[2], ensure_ascii=False)}{line[3]}", text
    )
    try:
        # Through JSON, so that a date becomes text and every document can go in a link.
        document: Document = json.loads(json.dumps(tomllib.loads(text), default=str))
    except (ValueError, RecursionError) as error:
        raise InputError(_not_toml(text, error)) from None
    if not document:
        raise InputError("This file is empty.")
    return document


def to_toml(document: Document) -> str:
    """Each part under its own heading, as a person would write it."""
    settings = {key: value for key, value in document.items() if key not in PARTS}
    parts = (
        f"\n[[{key}]]\n{tomli_w.dumps(part)}" for key in PARTS for part in document.get(key, [])
    )
    return NUMBERS.sub(_on_one_line, tomli_w.dumps(settings) + "".join(parts))


def _on_one_line(numbers: re.Match[str]) -> str:
    return f"[{' '.join(numbers[1].split()).rstrip(',')}]"


def to_link(document: Document) -> str:
    """Compressed JSON, in characters that are safe in an address."""
    packed = zlib.compress(json.dumps(document, separators=(",", ":")).encode(), level=9)
    return base64.urlsafe_b64encode(packed).decode().rstrip("=")


def from_link(text: str) -> Document:
    """The document that `to_link` packed, or an `InputError` if the text is damaged."""
    unpacker = zlib.decompressobj()
    try:
        content = unpacker.decompress(base64.urlsafe_b64decode(text + "=="), MOST_BYTES)
        document = json.loads(content) if unpacker.eof else None
    except (ValueError, RecursionError, zlib.error):
        document = None
    if not isinstance(document, dict):
        raise InputError("This part of the link is damaged, or was cut short.")
    return document


def _not_toml(text: str, error: Exception) -> str:
    where = re.search(r"at line (\d+)", str(error))
    lines = text.split("\n")
    number = int(where[1]) if where else len(lines)
    return (
        f"Line {number} cannot be read: {quote(lines[number - 1].strip())}. Write each setting "
        'once, as name = value, with text in "quotes" and numbers without commas. '
        "Start a note with #."
    )
