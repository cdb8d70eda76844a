"""The places of a concern, in words that can be clicked."""

from collections.abc import Callable, Sequence
from contextlib import suppress
from functools import partial

from pilegui.model.inputs import Input
from pilegui.model.project import NOUNS, Project
from pilegui.ui.links import Link, Part

THE_JOB = Input("settings")
_ITEMS = {"layers": "layer", "loads": "load", "piles": "pile", "walls": "wall"}


def linked_places(project: Project, places: Sequence[Input], go_to: Callable[[Input], object]) -> list[Part]:
    """Such as “Caps F1, F2; wall W1”, where each name is a link."""
    by_key: dict[str, list[Input]] = {}
    for place in places:
        by_key.setdefault(place.key, []).append(place)
    parts: list[Part] = []
    for key, group in by_key.items():
        names = [_name_of(project, place) for place in group]
        noun = f"{NOUNS[key]}{'s' * (len(group) > 1)} " if all(names) else ""
        parts += [f"; {noun}" if parts else noun.capitalize()]
        for index, (name, place) in enumerate(zip(names, group, strict=True)):
            parts += [", "] * bool(index) + [Link(name or key.replace("_", " ").capitalize(), partial(go_to, place))]
    return parts


def _name_of(project: Project, place: Input) -> str:
    """The record's name, with the layer or the load in it. It is empty for a whole list or the settings."""
    name, steps = place.name, place.steps
    if name is None and place.key in NOUNS and steps and isinstance(steps[0], int):
        with suppress(IndexError):
            name, steps = getattr(project, place.key)[steps[0]].name, steps[1:]
    if name and len(steps) > 1 and steps[0] in _ITEMS:
        item = f"{_ITEMS[str(steps[0])]} {steps[1] + 1}" if isinstance(steps[1], int) else steps[1]
        return f"{name} ({item})"
    return name or ""
