"""Everything in a job that asks for the engineer's attention, with one line for each cause."""

import re
from collections import Counter
from collections.abc import Hashable, Iterable, Iterator, Sequence
from enum import Enum
from typing import NamedTuple

from pilegui.calc.analysis.attention import by_others, owned_notices, place_of
from pilegui.calc.analysis.project import SUPPORT, columns_without_caps
from pilegui.calc.analysis.results import Results
from pilegui.calc.analysis.unloaded import UNLOADED_COLUMNS, unloaded_columns
from pilegui.calc.building.clash import CLASH
from pilegui.calc.building.foundations import WAITING
from pilegui.calc.cap.flexibility import PENDING
from pilegui.calc.cap.seismic_ties import SEISMIC_TIES
from pilegui.calc.cap.topics import BRACING, STABILITY
from pilegui.calc.formula.check import Check, Status
from pilegui.calc.formula.notice import TAKEN_AS_GIVEN, Need, Notice, Severity
from pilegui.calc.words import counted, explanation
from pilegui.model.inputs import Input, input_of

_PARTICULARS = re.compile(r"“[^”]*”|\S*\d\S*")
"""Quoted names, and words that hold a figure."""
_OF_THE_SITE = (STABILITY.id, BRACING.id, SEISMIC_TIES.id, CLASH.id)
"""These are mended by beams or by moving a cap, and so keep lines of their own."""


class Kind(Enum):
    """In the order in which they are listed. The value is the noun for one of them."""

    MISSING = "missing input"
    FAILURE = "failure"
    INCOMPLETE = "incomplete check"
    OPEN = "open item"
    WARNING = "warning"
    BY_OTHERS = "item by others"
    GIVEN = "statement taken as given"
    NOTE = "note"

    @property
    def stops_the_pass(self) -> bool:
        return self in (Kind.MISSING, Kind.FAILURE, Kind.INCOMPLETE, Kind.OPEN)

    @property
    def needs_attention(self) -> bool:
        return self.stops_the_pass or self is Kind.WARNING


class Concern(NamedTuple):
    kind: Kind
    id: str
    """That of the check or the notice. For a missing input it is the name of the field."""
    title: str
    text: str
    """The words of the first place."""
    places: tuple[Input, ...]
    """The records or cells that it applies to. For a failure the worst comes first."""
    check: Check | None = None
    """The check at the first place."""
    input: Input | None = None
    """The cell that a notice concerns at its first place."""
    varies: bool = False
    """Whether the other places have the same words with other names or figures."""
    also: tuple[str, ...] = ()
    """The titles of the lesser checks that fail on just the same places."""


def concerns(results: Results, more_needs: Iterable[Need] = ()) -> list[Concern]:
    """`more_needs` are the missing inputs that the results do not state yet, as `all_needs` finds them."""
    unsettled = [
        (check, place_of(owner))
        for owner in results.owners
        if owner.status is not Status.PASS
        for check in owner.checks
        if check.status is not Status.PASS and check.topic not in (WAITING.topic, PENDING.topic)
    ]
    unsettled += [(check, Input("settings")) for check in results.checks if check.topic is not SUPPORT]
    needs = [need for check, _ in unsettled for need in check.needs]
    found = (*_missing([*needs, *more_needs]), *_without_caps(results), *_of_checks(unsettled), *_of_notices(results))
    return sorted(_led_by_the_worst(_merged(found)), key=lambda concern: list(Kind).index(concern.kind))


def summary(found: Sequence[Concern]) -> str:
    """What needs attention, such as “2 missing inputs, 1 failure”. It is empty where there are only notes."""
    counts = Counter(each.kind for each in found if each.kind.needs_attention)
    return ", ".join(counted(count, kind.value) for kind, count in counts.items())


Keyed = tuple[Hashable, Concern]
"""A concern, after the key that it shares with those of the same cause."""


def _missing(needs: Iterable[Need]) -> Iterator[Keyed]:
    for at, need in {need.input: need for need in needs}.items():
        if at != Input("caps"):
            fields = [step for step in at.steps if isinstance(step, str)]
            key = at.key, *fields, _gist(need.reason, at)
            yield key, Concern(Kind.MISSING, [at.key, *fields][-1], "", need.reason, (at,))


def _without_caps(results: Results) -> Iterator[Keyed]:
    if any(check.topic is SUPPORT for check in results.checks):
        bare = tuple(map(input_of, columns_without_caps(results.project)))
        text = f"{counted(len(bare), 'column')} {'has' if len(bare) == 1 else 'have'} no cap yet."
        yield SUPPORT.id, Concern(Kind.INCOMPLETE, SUPPORT.id, "", text, bare)


def _of_checks(unsettled: Sequence[tuple[Check, Input]]) -> Iterator[Keyed]:
    for check, place in sorted(unsettled, key=lambda pair: -(pair[0].utilisation or 0.0)):
        key: Hashable
        if check.status is Status.FAIL:
            kind, key = Kind.FAILURE, check.topic
        elif check.may_be_by_others:
            kind, key = Kind.OPEN, (check.id, _gist(check.reason, place))
        elif check.needs:
            continue
        else:
            kind, key = Kind.INCOMPLETE, _gist(check.reason, place)
        yield key, Concern(kind, check.id, check.topic.title, explanation(check), (place,), check)


def _of_notices(results: Results) -> Iterator[Keyed]:
    for owned in owned_notices(results):
        notice, places = owned.thing, tuple(owned.owners)
        concern = Concern(_kind_of(notice), notice.id, "", notice.message, places, input=notice.input)
        if notice.id == UNLOADED_COLUMNS:
            # The notice names only the first few of them.
            places = tuple(Input("columns", name) for name in unloaded_columns(results.project))
            concern = concern._replace(text="These columns have no load, and so need no cap.", places=places)
        yield (notice.id, _gist(notice.message, places[0])), concern
    for marked in by_others(results):
        check, reason = marked.thing.check, marked.thing.reason
        yield (check.id, reason), Concern(Kind.BY_OTHERS, check.id, check.topic.title, reason, (*marked.owners,), check)


def _kind_of(notice: Notice) -> Kind:
    if notice.severity is Severity.WARNING:
        return Kind.WARNING
    return Kind.GIVEN if notice.id == TAKEN_AS_GIVEN else Kind.NOTE


def _gist(text: str, place: Input) -> str:
    """The text without its names and figures."""
    return _PARTICULARS.sub("#", f" {text} ".replace(f" {place.name} ", " 0 "))


def _merged(found: Iterable[Keyed]) -> Iterator[Concern]:
    groups: dict[Hashable, list[Concern]] = {}
    for key, concern in found:
        groups.setdefault((concern.kind, key), []).append(concern)
    for group in groups.values():
        first, places = group[0], tuple(dict.fromkeys(place for each in group for place in each.places))
        yield first._replace(places=places, varies=any(each.text != first.text for each in group))


def _led_by_the_worst(found: Iterable[Concern]) -> Iterator[Concern]:
    """One cap that is too thin fails a dozen checks, which is one cause. They come with the worst first."""
    failures: dict[frozenset[Input], list[Concern]] = {}
    for concern in found:
        if concern.kind is Kind.FAILURE and concern.id not in _OF_THE_SITE:
            failures.setdefault(frozenset(concern.places), []).append(concern)
        else:
            yield concern
    for worst, *others in failures.values():
        yield worst._replace(also=tuple(each.title for each in others))
