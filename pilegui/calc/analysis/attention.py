"""A project's notices, open items and items left to others, each said once with everything that it applies to."""

from collections.abc import Callable, Hashable, Iterable
from dataclasses import dataclass
from typing import Generic, TypeVar

from pilegui.calc.analysis.results import Results
from pilegui.calc.cap.result import CapResult
from pilegui.calc.formula.by_others import ByOthers
from pilegui.calc.formula.check import Check
from pilegui.calc.formula.notice import Notice
from pilegui.calc.subject import Subject
from pilegui.model.inputs import Input
from pilegui.model.project import NOUNS

T = TypeVar("T")
_MOST_NAMED = 6


@dataclass(frozen=True)
class Owned(Generic[T]):
    """A notice or an item, with the caps, walls and other records that it applies to."""

    thing: T
    owners: list[Input]


def place_of(owner: CapResult | Subject) -> Input:
    return Input(owner.key if isinstance(owner, Subject) else "caps", owner.name)


def open_items(results: Results) -> list[Owned[Check]]:
    found = ((check, place_of(owner)) for owner in results.owners for check in owner.checks if check.may_be_by_others)
    return _once_each(found, lambda check: (check.id, check.reason))


def by_others(results: Results) -> list[Owned[ByOthers]]:
    found = ((item, place_of(owner)) for owner in results.owners for item in owner.by_others)
    return _once_each(found, lambda item: (item.check.id, item.check.reason, item.reason))


def owned_notices(results: Results) -> list[Owned[Notice]]:
    """Every notice once. That of a pile type is repeated on its caps, but is listed under the pile type alone."""
    owner_of = {notice: notice.input for notice in results.notices}
    for subject in results.subjects.values():
        owner_of |= {notice: place_of(subject) for notice in subject.notices if notice not in owner_of}
    on_caps = (
        (notice, place_of(cap)) for cap in results.caps.values() for notice in cap.notices if notice not in owner_of
    )
    return _once_each((*owner_of.items(), *on_caps), lambda notice: (notice.id, notice.message))


def _once_each(found: Iterable[tuple[T, Input]], sameness: Callable[[T], Hashable]) -> list[Owned[T]]:
    """Merges the things for which `sameness` gives the same key, and gathers their owners."""
    merged: dict[Hashable, Owned[T]] = {}
    for thing, owner in found:
        merged.setdefault(sameness(thing), Owned(thing, [])).owners.append(owner)
    return list(merged.values())


def in_words(places: Iterable[Input], most: int = _MOST_NAMED) -> str:
    """The places as a phrase, such as “Caps F1, F2 and 4 more; wall W1”."""
    names: dict[str, dict[str, None]] = {}
    for place in places:
        names.setdefault(NOUNS[place.key] if place.name else "project", {})[place.name or ""] = None
    text = "; ".join(
        f"{noun}{'s' * (len(named) > 1)} {', '.join(list(named)[:most])}".strip()
        + f" and {len(named) - most} more" * (len(named) > most)
        for noun, named in names.items()
    )
    return text[:1].upper() + text[1:]
