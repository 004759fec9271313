"""What can go wrong with a user's input, and how it is worded."""

from collections.abc import Sequence
from dataclasses import dataclass, field

from dagmapview.base.phrases import flag_of, some_of


class InputError(Exception):
    """A file or a setting cannot be used. The message names the cause, on one line."""

    def __reduce__(self) -> tuple[object, ...]:
        """So that it can leave a worker process, whatever arguments its class takes."""
        return Exception.__new__, (type(self), *self.args), vars(self)


class ChoiceNeeded(InputError):
    """One option settles it, and the window can ask for that."""

    def __init__(self, problem: str, option: str, choices: Sequence[str]) -> None:
        super().__init__(f"{problem}; choose {flag_of(option)} from {some_of(choices, 12)}")
        self.problem, self.option, self.choices = problem, option, choices


class DownloadNeeded(InputError):
    """A species' files settle it, and the window can offer to fetch them."""

    def __init__(self, problem: str, species: str) -> None:
        commands = f"dagmapview download gaf {species} && dagmapview download ids {species}"
        super().__init__(f"{problem}; run: {commands}")
        self.problem, self.species = problem, species


class InputWarning(UserWarning):
    """A file was read, but something in it was left out or guessed."""


@dataclass(frozen=True)
class Notice:
    """A warning about a file: one line for the terminal, and every case for the window to list."""

    summary: str
    cases: Sequence[str] = field(default=(), hash=False)

    def __str__(self) -> str:
        return f"{self.summary}: {some_of(self.cases)}" if self.cases else self.summary


def notice_if_any(summary: str, cases: Sequence[str]) -> tuple[Notice, ...]:
    return (Notice(summary, cases),) if cases else ()
