"""What a file cannot say is asked. The window shows the questions as a form; the command line takes `--set`."""

from collections import Counter
from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import dataclass, field
from fnmatch import fnmatchcase
from functools import cached_property
from typing import TYPE_CHECKING, Any, NamedTuple

from pilegui.calc.study import Figure
from pilegui.model.project import Project
from pilegui.units.kinds import Kind
from pilegui.units.parse import Quantity, parse_quantity
from pilegui.units.registry import QuantityError

if TYPE_CHECKING:
    from pilegui.files.importers.table import Table

YES_NO = ("yes", "no")
CANCELLED = "The import was cancelled."
KeepGoing = Callable[[float], bool]


class UnreadableError(ValueError):
    """The message names the place and the cause."""


class Question(NamedTuple):
    key: str
    prompt: str
    options: Sequence[str]
    """Empty for free text."""
    answer: str | None
    group: str = ""


class UnansweredError(UnreadableError):
    def __init__(self, cause: str, question: Question) -> None:
        super().__init__(cause)
        self.question = question


@dataclass(frozen=True)
class Reading:
    summary: str
    data: dict[str, Any]
    """For the JSON, in kN, m, kPa and degrees."""
    figures: Sequence[Figure]
    apply: Callable[[Project], Project]


@dataclass
class Interview:
    answers: Mapping[str, str] = field(default_factory=dict)
    keep_going: KeepGoing = lambda _: True
    questions: dict[str, Question] = field(default_factory=dict)
    notes: list[str] = field(default_factory=list)
    skipped: Counter[str] = field(default_factory=Counter)
    """The number of rows that were left out, by the reason."""
    tables: list["Table"] = field(default_factory=list)
    """Those that were read, so that the rest of the file can be named as not used."""
    matched: set[str] = field(default_factory=set)
    """The keys of the answers that some question took."""

    def expect(self, keys: Iterable[str]) -> None:
        """An answer to one of these keys is no pattern, though it may hold a star, as in `case.1.2*D`."""
        known = set(keys)
        self._patterns[:] = [pattern for pattern in self._patterns if pattern not in known]

    @cached_property
    def _patterns(self) -> list[str]:
        """The most particular comes last."""
        patterns = [key for key in self.answers if set(key) & set("*?[")]
        return sorted(patterns, key=lambda key: len(key) - key.count("*"))

    def given(self, key: str) -> str | None:
        """The user's answer to the key, or else to the most particular pattern that matches it."""
        keys = [pattern for pattern in self._patterns if fnmatchcase(key.lower(), pattern.lower())]
        keys += [key] * (key in self.answers)
        self.matched.update(keys)
        return self.answers[keys[-1]] if keys else None

    def offer(self, key: str, prompt: str, options: Sequence[str], default: str | None, group: str = "") -> str | None:
        """The user's answer, or else the default."""
        given = self.given(key)
        answer = default if given is None else _among(given, options)
        self.questions[key] = question = Question(key, prompt, options, answer, group)
        if given is not None and answer is None:
            raise UnansweredError(f"“{given}” is not an answer to “{prompt}”.", question)
        return answer

    def ask(self, key: str, prompt: str, options: Sequence[str], default: str | None = None, cause: str = "") -> str:
        answer = self.offer(key, prompt, options, default)
        if answer is None:
            raise UnansweredError(cause, self.questions[key])
        return answer

    def quantity(self, key: str, prompt: str, kind: Kind, default: str) -> Quantity:
        try:
            return parse_quantity(self.ask(key, prompt, (), default), kind)
        except QuantityError as error:
            raise UnreadableError(f"{prompt}: {error}.") from error

    def warn(self, text: str) -> None:
        if text not in self.notes:
            self.notes.append(text)

    def progress(self, fraction: float) -> None:
        if not self.keep_going(fraction):
            raise UnreadableError(CANCELLED)

    @property
    def warnings(self) -> list[str]:
        return [f"{counted(count, 'row')} left out: {why}." for why, count in self.skipped.items()] + self.notes


def _among(given: str, options: Sequence[str]) -> str | None:
    """An option may be given by the part before its colon, as a column is by its letter."""
    if not options or given in options:
        return given
    return next((each for each in options if given.lower() in (each.lower(), each.lower().partition(":")[0])), None)


def counted(count: int, noun: str) -> str:
    return f"{count} {noun}{'s' * (count != 1)}"


def listed(names: Iterable[str], most: int = 1000) -> str:
    """A warning names them all, since it is the only place to read them. `most` is for giving examples."""
    found = list(names)
    return ", ".join(found[:most]) + f" and {len(found) - most} more" * (len(found) > most)
