"""Gives designed caps their types, so that caps which are alike have one."""

from collections.abc import Collection

from pilegui.model import edits, site_edits
from pilegui.model.beam_edits import free_names
from pilegui.model.caps import MATS, CapType
from pilegui.model.project import Project, by_name


def plan_of(cap_type: CapType) -> object:
    """Equal for types that differ at most in their thickness, edge distance and steel."""
    return (
        cap_type.pile_type,
        frozenset(map(tuple, cap_type.piles)),
        cap_type.outline,
        cap_type.corners,
        cap_type.method,
    )


def without_bars(cap_type: CapType) -> CapType:
    has_bars = cap_type.extra_bars or any(getattr(cap_type, name) for name in MATS)
    return cap_type.changed(**dict.fromkeys(MATS), usual_spacing=False, extra_bars=()) if has_bars else cap_type


def type_name(cap_type: CapType, others: Collection[CapType]) -> str:
    stem = f"PC{len(cap_type.piles)}"
    return edits.fresh_name(f"{stem}-", others) if any(each.name == stem for each in others) else stem


def with_types(project: Project, *changed: CapType) -> Project:
    """The project with these types in place of those of the same names."""
    new = by_name(changed)
    return project.changed(cap_types=tuple(new.get(each.name, each) for each in project.cap_types))


def on_type(project: Project, cap: str, cap_type: CapType, shared: Collection[str]) -> Project:
    """The project with a cap on this type. One of the `shared` types that differs only in name serves for it."""
    same = (each for each in project.cap_types if each.name in shared and each == cap_type.changed(name=each.name))
    if (found := next(same, None)) is None:
        found = cap_type.changed(name=type_name(cap_type, project.cap_types))
        project = project.changed(cap_types=(*project.cap_types, found))
    return site_edits.with_caps(project, {cap}, type=found.name)


def types_under(project: Project, caps: Collection[str]) -> set[str]:
    return {cap.type for cap in project.caps if cap.name in caps}


def renamed(project: Project, original: Project, designed: Collection[str]) -> Project:
    """The project with its designed types and new beams numbered in order, without the gaps that trials have left."""
    own, names = types_under(project, designed), {}
    types = [each for each in project.cap_types if each.name not in own]
    for each in (each for each in project.cap_types if each.name in own):
        names[each.name] = type_name(each, types)
        types.append(each if each.name == names[each.name] else each.changed(name=names[each.name]))
    caps = (
        cap if names.get(cap.type, cap.type) == cap.type else cap.changed(type=names[cap.type]) for cap in project.caps
    )
    old = by_name(original.beams)
    kept = tuple(beam for beam in project.beams if beam.name in old)
    new = zip(
        (beam for beam in project.beams if beam.name not in old),
        free_names(project.model_copy(update={"beams": kept})),
        strict=False,
    )
    beams = (*kept, *(beam if beam.name == name else beam.changed(name=name) for beam, name in new))
    return project.changed(cap_types=tuple(types), caps=tuple(caps), beams=beams)
