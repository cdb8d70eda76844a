"""Which of the inputs the results rest on. Only the full sheets print the rest."""

from collections.abc import Iterable

from pilegui.calc.analysis.results import Results
from pilegui.calc.formula.check import Check, Status
from pilegui.model.piles import PileType


def pile_types_in_use(results: Results) -> set[str]:
    """Those under a foundation or in an analysis, and any that does not pass. With no foundations, all of them."""
    if not results.foundations:
        return set(results.piles)
    project = results.project
    names = {name for each in results.foundations for name in (each.layout.pile.name, *each.layout.type_names)}
    for analyses in (project.lateral_cases, project.driving_cases, project.load_tests):
        names |= {each.pile_type for each in analyses if each.pile_type}
    subjects = (subject for subject in results.subjects.values() if subject.key == "pile_types")
    return names | {subject.name for subject in subjects if subject.status not in (None, Status.PASS)}


def pile_types_for_comparison(results: Results, in_use: set[str]) -> set[str]:
    """Those computed from the ground, where every type in use has typed loads, which they may well be the source of."""
    computed = {name for name, pile in results.piles.items() if pile.grounds}
    return set() if computed & in_use else computed


def profiles_named(piles: Iterable[PileType]) -> set[str]:
    return {name for pile in piles for name in (pile.profile, *(pile.other_profiles or ())) if name}


def combinations_governing(results: Results, checks: Iterable[Check]) -> set[str]:
    """The project's combinations behind some checks. A check's own may add “, high water” and the like to the name."""
    names, found = {each.name for each in results.table.combinations}, set()
    for name in {check.combination for check in checks if check.combination}:
        while name and name not in names:
            name = name.rpartition(", ")[0]
        found.add(name)
    return found - {""}
