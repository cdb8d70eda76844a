"""The results of anything other than a cap: a pile type, a load test, a lateral case and so on."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import replace

from pilegui.calc.formula.by_others import ByOthers, set_aside
from pilegui.calc.formula.check import Check, NotComputedError, Status, Topic, not_computed, overall
from pilegui.calc.formula.notice import Notice, distinct, warnings_among
from pilegui.calc.frozen import frozen
from pilegui.calc.lazy import cached_property
from pilegui.calc.study import Study

INPUTS = Topic("inputs", "Inputs")


@frozen
class Subject:
    key: str
    """The name of the project's list that holds the record."""
    name: str
    title: str
    studies: tuple[Study, ...]
    by_others: tuple[ByOthers, ...] = ()

    @cached_property
    def checks(self) -> tuple[Check, ...]:
        return tuple(check for study in self.studies for check in study.checks)

    @cached_property
    def notices(self) -> tuple[Notice, ...]:
        return distinct(notice for study in self.studies for notice in study.notices)

    @property
    def warnings(self) -> tuple[str, ...]:
        return warnings_among(self.notices)

    @property
    def values(self) -> dict[str, float | None]:
        return {key: amount.value for study in self.studies for key, amount in study.values.items()}

    @cached_property
    def status(self) -> Status | None:
        """The worst verdict, or None where nothing was worked out, as for a pile type whose loads are only typed."""
        if self.checks:
            return overall(check.status for check in self.checks)
        return Status.PASS if any(study.working for study in self.studies) else None

    def leaving_to_others(self, reasons: Mapping[str, str]) -> "Subject":
        """The subject with the open items that `reasons` marks moved out of its checks."""
        parts = [(study, *set_aside(study.checks, reasons)) for study in self.studies]
        studies = tuple(replace(study, checks=kept) if items else study for study, kept, items in parts)
        return replace(self, studies=studies, by_others=tuple(item for _, _, items in parts for item in items))


def attempted(compute: Callable[[], Sequence[Study]]) -> tuple[Study, ...]:
    """The studies that `compute` gives, or else one study that says why they could not be computed."""
    try:
        return tuple(compute())
    except NotComputedError as error:
        return (Study(INPUTS.title, checks=[not_computed(INPUTS, error)]),)
