"""A file's bytes, and the text in them."""

import codecs
import re
from pathlib import Path

from simcore.base.errors import InputError, quote

MARKED_ENCODINGS = {
    codecs.BOM_UTF32_LE: "utf-32",
    codecs.BOM_UTF32_BE: "utf-32",
    codecs.BOM_UTF16_LE: "utf-16",
    codecs.BOM_UTF16_BE: "utf-16",
}
# Accented letters side by side are nearly always another code page, misread as Western.
GARBLED = re.compile(r"[^\x00-\x7f£€“”‘’–—…\xa0]{2}|\ufffd")


def content_of(path: Path, most_bytes: int) -> bytes:
    """With one byte more than the most, if the file is too large."""
    try:
        with path.open("rb") as file:
            return file.read(most_bytes + 1)
    except OSError as error:
        raise InputError(
            f"Cannot read {quote(path.name)}: {str(error.strerror).lower()}."
        ) from None


def decode(content: bytes, advice: str) -> str:
    """`advice` is for when it is not text at all."""
    marked = (name for mark, name in MARKED_ENCODINGS.items() if content.startswith(mark))
    unmarked = (
        "utf-16-be"
        if content[:1] == b"\0"
        else "utf-16-le"
        if content[1:2] == b"\0"
        else "utf-8-sig"
    )
    try:
        text = content.decode(next(marked, unmarked))
    except UnicodeDecodeError:
        text = content.decode("cp1252", errors="replace")
        if GARBLED.search(text) and "\0" not in text:
            raise InputError(
                "Some letters in this file cannot be read. Save it as UTF-8."
            ) from None
    if "\0" in text:
        raise InputError(f"This is not a text file. {advice}")
    return text
