"""A record of how a file was read: what had to be asked, and what was passed over."""

from collections.abc import Mapping
from dataclasses import dataclass, field

from simcore.base.errors import InputError, quote
from simcore.base.text import few
from simcore.uploads.labels import words

MOST_OPTIONS_NAMED = 8


@dataclass(frozen=True)
class Question:
    key: str
    prompt: str
    options: Mapping[str, str]
    chosen: str  # empty if it is still open


class OpenQuestionError(InputError):
    """The file cannot be read until the user answers the question that `key` names."""

    def __init__(self, question: Question, given: str) -> None:
        self.key = question.key
        names = few([quote(label) for label in question.options.values()], MOST_OPTIONS_NAMED)
        wrong = f"{quote(given)} is not one of the choices. " * bool(given)
        super().__init__(f"{wrong}{question.prompt} The choices are {names}.")


@dataclass
class Reading:
    """It is filled in as reading goes on, so that it is of use even when that fails."""

    answers: Mapping[str, str] = field(default_factory=dict)
    can_ask: bool = True  # otherwise the usual order of deprivation is assumed
    questions: list[Question] = field(default_factory=list)
    columns: dict[str, str] = field(default_factory=dict)  # what each was taken for
    sheets: list[str] = field(default_factory=list)
    skipped: dict[str, str] = field(default_factory=dict)  # what, by why
    warnings: list[str] = field(default_factory=list)

    def choose(
        self, key: str, prompt: str, options: Mapping[str, str], usual: str = "", given: str = ""
    ) -> str:
        """The user's answer, or else the `usual` one or the only one."""
        given = given or self.answers.get(key, "")
        if given:
            alike = (k for k, label in options.items() if words(given) in (words(k), words(label)))
            chosen = given if given in options else next(alike, "")
        else:
            chosen = usual or (next(iter(options)) if len(options) == 1 else "")
        question = Question(key, prompt, options, chosen)
        if len(options) > 1 or not chosen:
            self.questions.append(question)
        if not chosen:
            raise OpenQuestionError(question, given)
        return chosen
