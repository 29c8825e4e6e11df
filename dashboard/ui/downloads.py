"""Where downloads are found, and what the files are called."""

import re
import unicodedata
from dataclasses import dataclass

LONGEST_FILE_NAME = 100


@dataclass(frozen=True)
class Downloads:
    """The links and file names for one page's cards, at the choices in `query`."""

    page: str
    query: str
    subject: str

    def file_stem(self, card_id: str) -> str:
        return file_stem(card_id, self.subject)

    def csv_link(self, card_id: str) -> str:
        return f"./download/{self.page}/{card_id}.csv{self.query}"


def file_stem(*parts: str) -> str:
    """Letters, digits and hyphens only, whatever a user has called things."""
    letters = unicodedata.normalize("NFKD", " ".join(parts)).encode("ascii", "ignore").decode()
    return "-".join(["healthgap", *re.findall("[a-z0-9]+", letters.lower())])[:LONGEST_FILE_NAME]
