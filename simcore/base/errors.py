"""What we say when input is wrong."""

from collections.abc import Collection
from difflib import get_close_matches

from simcore.base.text import one_line

LONGEST_QUOTE = 60
MOST_OPTIONS_LISTED = 8


class InputError(ValueError):
    """Input that cannot be used. The message names the cause and is fit to show to a user."""


class InputWarning(UserWarning):
    """Input that was used, but not exactly as given."""


def quote(value: object) -> str:
    """A user's value, cut short enough for a message."""
    text = one_line(str(value))
    return f"“{text[:LONGEST_QUOTE]}…”" if len(text) > LONGEST_QUOTE else f"“{text}”"


def one_of(value: object, options: Collection[str], noun: str) -> str:
    """The option that `value` names, ignoring case, or an error that suggests the nearest."""
    text = str(value).strip().lower()
    if text in options:
        return text
    raise InputError(f"There is no {noun} called {quote(value)}.{suggestion(text, options)}")


def suggestion(text: str, options: Collection[str]) -> str:
    """A sentence to follow an error, with its leading space; empty when nothing would help."""
    text = text[:LONGEST_QUOTE]
    near = get_close_matches(text, options, n=1) or [o for o in options if text and text in o]
    if near:
        return f" Did you mean {quote(near[0])}?"
    if len(options) <= MOST_OPTIONS_LISTED:
        return f" Choose from: {', '.join(options)}."
    return ""
