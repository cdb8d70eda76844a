"""What each imported case is for: guessed from its name, or asked."""

import re
from collections import Counter
from collections.abc import Mapping
from typing import NamedTuple

from pilegui.files.importers.interview import Interview, listed
from pilegui.model.case_kinds import combined_use, looks_combined, uncombined_kind
from pilegui.model.project import Project, by_name

LEAVE_OUT, BOTH = "leave out", "service and strength"
COMBINED = ("service", "strength", BOTH)
ROLES = (*COMBINED, "dead", "live", "roof live", "snow", "rain", "wind", "seismic", LEAVE_OUT)
_EXCEPTION = re.compile(r"(?<=[^\W_])[\W_]+(?:non?|not|without|except|excl)(?![a-z]).*", re.IGNORECASE)


class Case(NamedTuple):
    name: str
    parent: str
    """Without Max, Min or the step."""
    combined: bool | None
    envelope: bool

    @property
    def likely_role(self) -> str | None:
        """None where the name does not tell."""
        if self.parent.startswith("~") or re.search(r"(?<![a-z])mod(al|e)(?![a-z])", self.parent.lower()):
            return LEAVE_OUT
        if use := combined_use(self.parent, self.combined):
            return use
        is_plain = self.combined is False or (self.combined is None and not looks_combined(self.parent))
        return _plain_kind(self.parent) if is_plain else None


def _plain_kind(name: str) -> str | None:
    """Analysis models run numbers into their cases' names, and put remarks after them: WINDX1, SW slab."""
    name = _EXCEPTION.sub("", re.sub(r"(?<=[A-Za-z])(?=\d)", " ", name))
    if kind := uncombined_kind(name):
        return kind
    first, *rest = re.findall(r"[^\W\d_]+", name) or [""]
    is_remark = "notional" not in name.lower() and not any(map(uncombined_kind, rest))
    return uncombined_kind(first) if len(first) > 1 and is_remark else None


def ask_roles(cases: Mapping[str, Case], project: Project, interview: Interview) -> dict[str, str | None]:
    variants = Counter(case.parent for case in cases.values())
    roles, guessed = {}, dict[bool, list[str]]()
    interview.expect(f"case.{name}" for name in cases)
    for name, case in cases.items():
        guess = case.likely_role
        guess = None if guess in ("dead", "live") and variants[case.parent] > 1 else guess
        known = role_in(project, name)
        roles[name] = role = interview.offer(f"case.{name}", name, ROLES, known or guess, "Load cases")
        if not known and role and role != name.lower() and interview.given(f"case.{name}") is None:
            guessed.setdefault(role in COMBINED, []).append(f"{name} as {role}".replace(f"as {LEAVE_OUT}", "left out"))
    if True in guessed:
        interview.warn(
            f"No file says whether a combination is factored. Taken from the names: {listed(guessed[True])}."
        )
    if False in guessed:
        interview.warn(f"The kinds of these cases are taken from their names: {listed(guessed[False])}.")
    return roles


def role_in(project: Project, name: str) -> str | None:
    case = by_name(project.load_cases).get(name)
    if case is None or case.kind != "other":
        return case.kind.removeprefix("combined ") if case else None
    used = {each.kind for each in project.combinations if name in each.factors}
    return BOTH if len(used) > 1 else next(iter(used), None)
