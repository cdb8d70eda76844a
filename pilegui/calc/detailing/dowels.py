"""The dowels that join columns and walls to a cap, and piles to a cap or a beam."""

import math
from collections.abc import Sequence
from contextlib import suppress

import numpy as np
import shapely

from pilegui.calc.cap import topics
from pilegui.calc.cap.concrete.connection import which_type
from pilegui.calc.cap.concrete.dowels import DOWEL_INSET
from pilegui.calc.cap.concrete.reinforcement import Provided
from pilegui.calc.cap.concrete.rules import Rules
from pilegui.calc.cap.concrete.schedule import LAP, dowels_in_pile, inside_cover
from pilegui.calc.cap.geometry.layout import Footprint, Layout, turning
from pilegui.calc.cap.result import CapResult
from pilegui.calc.detailing.cage import BarGroup, Batch, Detailed
from pilegui.calc.detailing.practice import Hook, Practice, rounded_up
from pilegui.calc.detailing.runs import full_lap, spare_length
from pilegui.calc.formula.check import NotComputedError
from pilegui.calc.formula.expression import Array
from pilegui.calc.ground.result import PileResult
from pilegui.calc.lateral.surround import governing_member
from pilegui.calc.pile.section import circle_points
from pilegui.model.bars import Bars, BarSize


def column_dowels(
    layout: Layout, footprint: Footprint, provided: Provided, practice: Practice, floor: float
) -> BarGroup:
    """Dowels that stand on the bottom bars, whose top is at the level `floor`, and project by a lap."""
    (count, size), thickness = provided.bars, layout.cap_type.thickness
    points, outward, spacing = _round_the_face(footprint, count, DOWEL_INSET + size.diameter / 2)
    lap = full_lap(practice, _with_concrete_of(layout, footprint.column.fc, points), size, spacing, DOWEL_INSET)
    height = rounded_up(thickness - floor + lap, practice.length_step)
    foot = max(practice.end_leg(size), practice.dowel_foot)
    if min(layout.outline.size) < 2 * (foot + layout.cover):
        foot = practice.end_leg(size)
    bars = _dowels(layout, practice, size, (points, outward, foot), floor, floor + height)
    lap *= size.diameter <= practice.rules.largest_lapped
    use = f"Dowels, column {footprint.column.name}"
    spacings = (spacing, spacing) if footprint.role == "wall" else None
    return BarGroup("column dowels", use, size, [bars], provided.designed, spacing=spacings, lap=lap, in_each=count)


def pile_dowels(
    members: Sequence[CapResult],
    layout: Layout,
    for_tension: dict[str, Provided],
    practice: Practice,
    ceiling: float,
) -> Detailed:
    """Dowels that hook under the top bars, at the level `ceiling`, or higher where their anchorage needs it."""
    found, highest = Detailed([], []), layout.cap_type.thickness - layout.cover
    top = min(max(ceiling, highest - spare_length(members, topics.PILE_DOWEL_DEVELOPMENT)), highest)
    for result in members[0].piles.values():
        pile = result.pile
        joints = [dowels_in_pile(each.layout, pile, for_tension.get(pile.name), each.studies) for each in members]
        if not (joints[0] and (centres := layout.piles[layout.of_type(pile.name)]).size):
            continue
        (count, size), ring = joints[0][0].bars, _ring_in_pile(result, layout, joints[0][0].bars)
        use = f"Pile dowels{which_type(pile, layout)}, {count} in each"
        remark = ""
        if not (held := max(joint[1] or 0.0 for joint in joints if joint)):
            spacing, in_pile = math.dist(ring[0], ring[-1]) or pile.width, _with_concrete_of(layout, pile.fc, ring)
            held = max(full_lap(practice, in_pile, size, spacing, DOWEL_INSET), LAP * size.diameter)
            remark = "A full lap in the pile, for its designer to confirm"
        height = rounded_up(top - layout.embedment + held, practice.length_step)
        points = (centres[:, None] + ring).reshape(-1, 2)
        outward = np.tile(_unit(ring), (len(centres), 1))
        bars = _dowels(layout, practice, size, (points, outward, practice.end_leg(size)), top, top - height)
        found.groups.append(
            BarGroup("pile dowels", use, size, [bars], joints[0][0].designed, in_each=count, remark=remark)
        )
    return found


def _with_concrete_of(layout: Layout, fc: float | None, dowels: Array) -> Rules:
    """The rules for a lap in a column or a pile, whose concrete counts if it is weaker than the cap's."""
    section = layout.cap_type.model_copy(update={"fc": min(filter(None, (layout.cap_type.fc, fc)))})
    return layout.basis.code.cap_rules(
        Layout(layout.cap, section, layout.pile, layout.basis, layout.origin, dowels, ())
    )


def _ring_in_pile(result: PileResult, layout: Layout, dowels: Bars) -> Array:
    """Where the dowels stand about a pile's centre: as its joint was checked, if enough is known of its section."""
    if result.pile.is_concrete:
        with suppress(NotComputedError):
            return governing_member(result, layout.basis.code).dowel_ring(dowels).points
    radius = max(result.pile.width / 2 - DOWEL_INSET - dowels.size.diameter, dowels.size.diameter)
    return circle_points(radius, dowels.number) @ turning(45)


def _round_the_face(footprint: Footprint, count: int, inset: float) -> tuple[Array, Array, float]:
    """Points inside the face of a column or wall, the way out from each, and their spacing. Corners are taken first."""
    region = footprint.region
    inside = region.buffer(-min(inset, 0.8 * region.area / region.length), join_style="mitre")
    loops = [
        shapely.get_coordinates(ring)
        for part in shapely.get_parts(region if inside.is_empty else inside)
        for oriented in (shapely.geometry.polygon.orient(part),)
        for ring in (oriented.exterior, *oriented.interiors)
    ]
    starts, steps = (
        np.concatenate(each) for each in zip(*((lo[:-1], np.diff(lo, axis=0)) for lo in loops), strict=True)
    )
    lengths = np.hypot(*steps.T)
    if len(lengths) <= count and not footprint.is_round:
        counts = np.ones(len(lengths), int)
        # The order of a rectangle's sides is such that opposite ones gain a bar by turns.
        order = np.array((0, 2, 1, 3)) if len(lengths) == 4 else np.arange(len(lengths))
        for _ in range(count - len(lengths)):
            counts[order[(lengths / counts).round(6)[order].argmax()]] += 1
        sides, shares = np.repeat(np.arange(len(counts)), counts), np.concatenate([np.arange(n) / n for n in counts])
    else:
        stations, ends = np.arange(count) / count * lengths.sum(), lengths.cumsum()
        sides = ends.searchsorted(stations, side="right")
        shares = 1 - (ends[sides] - stations) / lengths[sides]
    points = starts[sides] + shares[:, None] * steps[sides]
    normals = _unit(steps[:, ::-1] * (1, -1))
    is_corner = (shares == 0)[:, None] & (footprint.role != "wall")
    outward = normals[sides] + is_corner * normals[sides - 1]
    return points, _unit(outward), float(lengths.sum() / count)


def _unit(vectors: Array) -> Array:
    lengths = np.hypot(*vectors.T)[:, None]
    return np.where(lengths > 1e-9, vectors / np.maximum(lengths, 1e-9), (1.0, 0.0))


def _dowels(
    layout: Layout, practice: Practice, size: BarSize, on_plan: tuple[Array, Array, float], hook_at: float, tip: float
) -> Batch:
    """Upright bars from the outside of a hook at one level to a tip at another. Hooks turn outward where they fit.

    `on_plan` holds their points, the way outward from each, and the length of the hooks.
    """
    (points, outward, leg), half = on_plan, size.diameter / 2
    hook = Hook(leg)
    toes, inside = points + (hook.leg - half) * outward, inside_cover(layout).buffer(-half, join_style="mitre")
    unplaced = np.ones(len(points), bool)
    for angle in (0, *(side * turn for turn in range(15, 181, 15) for side in (1, -1))):
        trial = points + (hook.leg - half) * outward @ turning(angle)
        fits = unplaced & shapely.contains_xy(inside, *trial.T)
        toes[fits], unplaced = trial[fits], unplaced & ~fits
        if not unplaced.any():
            break
    corner = hook_at + math.copysign(half, tip - hook_at)
    levels = np.broadcast_to(np.array((tip, corner, corner))[:, None], (len(points), 3, 1))
    paths = np.concatenate((np.stack((points, points, toes), axis=1), levels), axis=2)
    return Batch(practice.hooked(size, round(abs(tip - hook_at), 6), None, hook), paths)
