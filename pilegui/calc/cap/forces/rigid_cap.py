"""A rigid cap with six freedoms on piles that are springs along their axes and across them.

The freedoms are the three movements, with z upward, and the three rotations in radians, of the point on the cap's
underside at the centroid of the pile heads.
"""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from typing import NamedTuple

import numpy as np

from pilegui.calc.cap.geometry.layout import Layout
from pilegui.calc.formula.check import NotComputedError, missing
from pilegui.calc.formula.expression import Array
from pilegui.calc.formula.notice import Need
from pilegui.calc.ground.result import PileResult
from pilegui.calc.lateral.embedded import rigidity_of
from pilegui.calc.lateral.head_shapes import HeadShapes, head_shapes, resultant
from pilegui.calc.lateral.head_table import FURTHEST, LEAST_MULTIPLIER, HeadTable, axial_level, head_table
from pilegui.calc.lateral.shadowing import p_multipliers
from pilegui.calc.lazy import cached_property
from pilegui.calc.pile.needs import lacking, missing_for_modulus, missing_for_section
from pilegui.calc.pile.section import elastic_modulus, shortening_area
from pilegui.model.inputs import input_of
from pilegui.model.piles import PileType

NOMINAL_LATERAL = 0.02
"""Of the axial stiffness, for a pile with no p-y analysis and no lateral stiffness of its own."""
PASSIVE_TRAVEL = 0.05
"""Of the cap's thickness: the movement that raises the full passive pressure."""
_NOMINAL_AXIAL = 1e5
_MOST_ITERATIONS = 80
_SETTLED = 1e-3
_MOST_SECANTS = 400
_SECANTS_SETTLED = 5e-5
"""The last step, over the greatest deflection. It is fine because the steps shrink slowly near failure."""


class Kind(NamedTuple):
    """The piles of one type."""

    result: PileResult
    members: Array


@dataclass(frozen=True, eq=False)
class Frame:
    layout: Layout
    kinds: Sequence[Kind]
    arms: Array
    resisted: Array
    """Its columns are the movements of the cap that the piles resist."""

    @property
    def fixed(self) -> bool:
        return self.layout.cap_type.pile_heads == "fixed"

    @property
    def by_py(self) -> bool:
        return self.kinds[0].result.pile.py_in_caps

    @cached_property
    def axes(self) -> Array:
        """By pile: the unit vector from its head to its toe."""
        down = np.column_stack((self.layout.leans, np.full(len(self.arms), -1.0)))
        return np.asarray(down / np.linalg.norm(down, axis=1)[:, None])

    @cached_property
    def strains(self) -> tuple[Array, Array, Array]:
        """By pile, for each freedom: its shortening, and as vectors its deflection and its slope towards the toe."""
        count = len(self.arms)
        moved, turned = np.zeros((2, count, 3, 6))
        moved[:, :, :3], moved[:, :, 3:] = np.eye(3), -_crossing(np.column_stack((self.arms, np.zeros(count))))
        turned[:, :, 3:] = -_crossing(self.axes)
        along = self.axes[:, None] @ moved
        return along[:, 0], moved - self.axes[:, :, None] * along, turned

    @cached_property
    def parts(self) -> Array:
        """By pile: the cap's stiffness for a unit of each of its head's three lateral stiffnesses."""
        _, across, slope = self.strains
        coupled = across.mT @ slope
        return np.stack((across.mT @ across, coupled + coupled.mT, slope.mT @ slope), axis=1).reshape(-1, 36)

    @cached_property
    def known_stiffness(self) -> bool:
        """Piles of one type share the load in the same way however stiff they are."""
        piles = [kind.result.pile for kind in self.kinds]
        matters = len(piles) > 1 or self.by_py or piles[0].lateral_stiffness or self.layout.cap.passive_pressure
        try:
            return all(map(axial_stiffness, piles))
        except NotComputedError:
            if matters:
                raise
            return False

    @cached_property
    def axial(self) -> Array:
        values = [axial_stiffness(kind.result.pile) if self.known_stiffness else _NOMINAL_AXIAL for kind in self.kinds]
        return np.asarray(values @ np.array([kind.members for kind in self.kinds]))

    @cached_property
    def turns_freely(self) -> bool:
        """Whether the piles' bending does more to keep the cap level than their axial loads, as in one row."""
        if not self.fixed:
            return False
        # In usual soil a head resists turning with about EI over two and a half widths.
        bending = sum(rigidity_of(each.pile) / (2.5 * each.pile.width) * own.sum() for each, own in self.kinds)
        return bool(bending > np.linalg.eigvalsh(self.arms.T * self.axial @ self.arms)[0])

    @cached_property
    def passive_limit(self) -> float:
        pressure = self.layout.cap.passive_pressure
        if not pressure:
            return 0.0
        outline = self.layout.outline
        narrowest = float(np.ptp(outline.points @ outline.normals.T, axis=0).min())
        return pressure * narrowest * self.layout.cap_type.thickness


@dataclass(frozen=True, eq=False)
class CapDisplacement:
    """The cap in equilibrium. Arrays are by row, and then by pile."""

    frame: Frame
    movement: Array
    stiffness: Array
    """The secant matrix."""
    lateral: Array
    """Each head's three secant stiffnesses."""
    passive: Array
    """The secant stiffness of the soil against the cap."""
    multipliers: Array
    tables: Sequence[Sequence[HeadTable | HeadShapes]] = ()
    """By borehole and kind; each borehole has an equal run of the rows. There are none without p-y."""

    @cached_property
    def shortening(self) -> Array:
        return np.asarray(self.movement @ self.frame.strains[0].T)

    @cached_property
    def axial(self) -> Array:
        return np.asarray(self.frame.axial * self.shortening)

    @cached_property
    def deflection(self) -> Array:
        return np.asarray((self.frame.strains[1] @ self.movement.T).transpose(2, 0, 1))

    @cached_property
    def slope(self) -> Array:
        return np.asarray((self.frame.strains[2] @ self.movement.T).transpose(2, 0, 1))

    @cached_property
    def sway(self) -> Array:
        return np.asarray(np.sqrt((self.deflection**2).sum(axis=2)))

    @cached_property
    def furthest(self) -> Array:
        """The greatest deflection along the pile. That of a short pile that turns may be at its toe."""
        found = self.sway.copy()
        for rows, tables in zip(_runs(len(found), len(self.tables)), self.tables, strict=True):
            for (_, own), table in zip(self.frame.kinds, tables, strict=True):
                if isinstance(table, HeadShapes):
                    found[rows, own] = self.along(table.deflections, rows, own).max(axis=2)
        return found

    @cached_property
    def shear(self) -> Array:
        """On the pile, as a vector."""
        return np.asarray(self.lateral[..., :1] * self.deflection + self.lateral[..., 1:2] * self.slope)

    @cached_property
    def forces(self) -> Array:
        """On the cap."""
        return np.asarray(-self.shear - self.axial[..., None] * self.frame.axes)

    @cached_property
    def couples(self) -> Array:
        """On the cap."""
        bending = self.lateral[..., 1:2] * self.deflection + self.lateral[..., 2:] * self.slope
        return np.asarray(-(_crossing(self.frame.axes) @ bending[..., None])[..., 0] * self.frame.fixed)

    def along(self, shapes: Array, rows: slice, own: Array) -> Array:
        return resultant(shapes, self.deflection[rows, own], self.slope[rows, own])

    def bending(self, rows: slice) -> Iterator[tuple[Array, HeadTable | HeadShapes, Array]]:
        """For each kind: its piles, its table, and the moments along them in some rows of one borehole."""
        borehole, first = divmod(rows.start, len(self.movement) // len(self.tables))
        for (_, own), table in zip(self.frame.kinds, self.tables[borehole], strict=True):
            if isinstance(table, HeadShapes):
                shapes = table.moments[first : first + rows.stop - rows.start]
            else:
                shapes = table.bending(table.cell(self.multipliers[rows, own], self.sway[rows, own]))
            yield own, table, self.along(shapes, rows, own)

    @property
    def peak_moments(self) -> Array:
        return self._peaks[0]

    @property
    def peak_shears(self) -> Array:
        """The shear below the head is the slope of the moment. In a short pile or a socket it is the greater."""
        return self._peaks[1]

    @cached_property
    def _peaks(self) -> tuple[Array, Array]:
        peaks, shears = np.zeros_like(self.sway), np.zeros_like(self.sway)
        for rows in _runs(len(peaks), len(self.tables)):
            for own, table, moments in self.bending(rows):
                peaks[rows, own] = moments.max(axis=2).round(9)
                shears[rows, own] = (np.abs(np.diff(moments)) / np.diff(table.depths)).max(axis=2)
        return peaks, np.maximum(shears, np.linalg.norm(self.shear, axis=2)).round(9)

    def out_of_balance(self, loads: Array) -> Array:
        """By row: summed from the piles' own forces, apart from the stiffness matrix."""
        (x, y), (f_x, f_y, f_z) = self.frame.arms.T, self.forces.transpose(2, 0, 1)
        moments = np.column_stack((f_z @ y, -f_z @ x, f_y @ x - f_x @ y)) + self.couples.sum(axis=1)
        left = loads + np.hstack((self.forces.sum(axis=1), moments))
        left[:, :2] -= self.passive[:, None] * self.movement[:, :2]
        return np.asarray(left @ self.frame.resisted)


def axial_stiffness(pile: PileType) -> float:
    if pile.axial_stiffness:
        return pile.axial_stiffness
    fields = [*["length"] * (pile.length is None), *missing_for_section(pile), *missing_for_modulus(pile)]
    if fields or pile.length is None:
        raise lacking(pile, fields, "for its axial stiffness", "Or type that stiffness.")
    return elastic_modulus(pile) * shortening_area(pile) / pile.length


def move(frame: Frame, loads: Array, heaviest: float, boreholes: Sequence[str]) -> CapDisplacement:
    """Under the loads, by row and freedom, given an estimate of the greatest load on a pile of mean stiffness."""
    if len(boreholes) < 2:
        return _move(frame, loads, heaviest)
    parts = []
    for name, rows in zip(boreholes, _runs(len(loads), len(boreholes)), strict=True):
        try:
            parts.append(_move(_in_borehole(frame, name), loads[rows], heaviest))
        except NotComputedError as error:
            raise NotComputedError(f"In profile “{name}”: {error}", *error.needs) from None
    by_row = ((each.movement, each.stiffness, each.lateral, each.passive, each.multipliers) for each in parts)
    movement, stiffness, lateral, passive, multipliers = map(np.concatenate, zip(*by_row, strict=True))
    return CapDisplacement(
        frame, movement, stiffness, lateral, passive, multipliers, [each.tables[0] for each in parts]
    )


def _runs(rows: int, count: int) -> list[slice]:
    return [slice(start, start + rows // count) for start in range(0, rows, rows // count)]


def _in_borehole(frame: Frame, name: str) -> Frame:
    """A pile type that does not name the borehole stays in its first."""
    kinds = []
    for result, members in frame.kinds:
        profile = next((each for each in result.profiles if each.name == name), result.profile)
        kinds.append(Kind(replace(result, profile=profile), members))
    return replace(frame, kinds=kinds)


def _move(frame: Frame, loads: Array, heaviest: float) -> CapDisplacement:
    piles = [kind.result.pile for kind in frame.kinds]
    if (without := [pile for pile in piles if not pile.py_in_caps]) and (frame.fixed or len(without) < len(piles)):
        need = "Fixed heads need" if frame.fixed else "The other piles in this cap use it, so this one too needs"
        advice = f"{need} p-y analysis. Switch it on under Piles, Lateral, for"
        raise missing(*(Need(input_of(pile, "py_in_caps"), f"{advice} “{pile.name}”.", True) for pile in without))
    if not frame.by_py:
        return _settle(frame, loads, np.ones((len(loads), len(frame.arms))), ())
    widest = max(pile.width for pile in piles)
    multipliers = np.maximum(p_multipliers(frame.arms, frame.layout.gaps, widest, loads[:, :2]), LEAST_MULTIPLIER)
    turns = frame.turns_freely
    try:
        if not turns:
            moved = _under_axial_load(frame, loads, multipliers, heaviest)
            if not (turns := frame.fixed and _turns_back(moved, widest)):
                return moved
        return _turn(frame, loads, multipliers)
    except NotComputedError:
        # A shear that is too much even with no axial load is a failure, and is handed on to be reported as one.
        none = [0.0] * len(piles)
        moved = _turn(frame, loads, multipliers, False) if turns else _settle(frame, loads, multipliers, none)
        if moved.furthest.max() > FURTHEST * widest:
            return moved
        raise


def _turns_back(moved: CapDisplacement, width: float) -> bool:
    """Whether a head turns so as to push the pile further into the soil below, which the tables make too stiff."""
    added = moved.lateral[..., 1] * (moved.deflection * moved.slope).sum(axis=2)
    return bool(((added > 0.05 * moved.lateral[..., 0] * moved.sway**2) & (moved.sway > width / 500)).any())


def _under_axial_load(frame: Frame, loads: Array, multipliers: Array, heaviest: float) -> CapDisplacement:
    """Axial load softens a pile, so each table is made for at least the greatest that its piles turn out to carry."""
    moved = None
    levels = [axial_level(float(heaviest * frame.axial[own][0] / frame.axial.mean())) for _, own in frame.kinds]
    for _ in range(8):
        moved = _settle(frame, loads, multipliers, levels, moved)
        needed = [axial_level(float(moved.axial[:, own].max())) for _, own in frame.kinds]
        if all(need <= level for need, level in zip(needed, levels, strict=True)):
            return moved
        levels = list(map(max, needed, levels))
    raise _gives_way()


def _linear(frame: Frame, loads: Array, lateral: Array, passive: Array) -> tuple[Array, Array]:
    """The movement, and the stiffness."""
    along, basis = frame.strains[0], frame.resisted
    stiffness = (lateral.reshape(len(loads), -1) @ frame.parts).reshape(-1, 6, 6) + along.T * frame.axial @ along
    stiffness[:, (0, 1), (0, 1)] += passive[:, None]
    try:
        movement = np.linalg.solve(basis.T @ stiffness @ basis, (loads @ basis)[..., None])[..., 0] @ basis.T
    except np.linalg.LinAlgError:
        raise _gives_way() from None
    if not np.isfinite(movement).all():
        raise _gives_way()
    return movement, stiffness


def _settle(
    frame: Frame, loads: Array, multipliers: Array, levels: Sequence[float], start: CapDisplacement | None = None
) -> CapDisplacement:
    """Secant iteration on the logarithms of the deflections, hastened by Aitken's method.

    With p-y there is one level of axial load for each kind of pile, and otherwise there is none.
    """
    tables = [
        head_table(result.pile, result.profile, frame.fixed, level)
        for (result, _), level in zip(frame.kinds, levels, strict=False)
    ]
    lateral, travel = np.zeros((*multipliers.shape, 3)), PASSIVE_TRAVEL * frame.layout.cap_type.thickness
    for result, own in frame.kinds:
        lateral[:, own, 0] = result.pile.lateral_stiffness or NOMINAL_LATERAL * frame.axial[own]
    guess = _logarithms(start) if start else np.full((len(loads), len(frame.arms) + 1), -6.0)
    before, pace = np.zeros_like(guess), np.ones((len(loads), 1))
    for _ in range(_MOST_ITERATIONS):
        sway = np.exp(guess)
        for (_, own), table in zip(frame.kinds, tables, strict=False):
            lateral[:, own] = table.stiffness(table.cell(multipliers[:, own], sway[:, :-1][:, own]))
        passive = frame.passive_limit / np.maximum(sway[:, -1], travel)
        moved = CapDisplacement(
            frame, *_linear(frame, loads, lateral, passive), lateral, passive, multipliers, [tables] if tables else ()
        )
        error = _logarithms(moved) - guess
        if not (tables or frame.passive_limit) or np.abs(error).max() < _SETTLED:
            return _if_stable(moved)
        change = error - before
        aitken = -pace * (before * change).sum(axis=1, keepdims=True) / ((change**2).sum(axis=1, keepdims=True) + 1e-20)
        pace = np.where(aitken > 0, np.minimum(np.maximum(aitken, 0.3), 6), 1.0)
        guess, before = guess + np.minimum(np.maximum(pace * error, -2), np.maximum(np.minimum(error, 1), 0.5)), error
    raise _gives_way()


def _turn(frame: Frame, loads: Array, multipliers: Array, compressed: bool = True) -> CapDisplacement:
    """Secant iteration on the soil beside each pile, under that pile's own axial load."""
    axial, shift, travel = 0 * multipliers, np.zeros(len(loads)), PASSIVE_TRAVEL * frame.layout.cap_type.thickness
    along = [np.zeros(1) for _ in frame.kinds]
    for done in range(_MOST_SECANTS):
        lateral, shapes = np.zeros((*multipliers.shape, 3)), []
        for (result, own), deflections in zip(frame.kinds, along, strict=True):
            shapes.append(head_shapes(result.pile, result.profile, deflections, multipliers[:, own], axial[:, own]))
            lateral[:, own] = shapes[-1].stiffness
        passive = frame.passive_limit / np.maximum(shift, travel)
        moved = CapDisplacement(
            frame, *_linear(frame, loads, lateral, passive), lateral, passive, multipliers, [shapes]
        )
        found = [
            moved.along(each.deflections, slice(None), own) for (_, own), each in zip(frame.kinds, shapes, strict=True)
        ]
        steps = (
            np.abs(new - old).max(axis=2) / (new.max(axis=2) + 1e-6) for new, old in zip(found, along, strict=True)
        )
        if done and all(step.max() < _SECANTS_SETTLED for step in steps):
            return _if_stable(moved)
        along, axial, shift = found, np.maximum(moved.axial, 0) * compressed, np.hypot(*moved.movement[:, :2].T)
    raise _gives_way()


def _if_stable(moved: CapDisplacement) -> CapDisplacement:
    basis = moved.frame.resisted
    if (np.linalg.eigvalsh(basis.T @ moved.stiffness @ basis) <= 0).any():
        raise _gives_way()
    return moved


def _logarithms(moved: CapDisplacement) -> Array:
    """Of each head's deflection, and then of the cap's."""
    return np.asarray(np.log(np.column_stack((moved.sway, np.hypot(*moved.movement[:, :2].T))) + 1e-7))


def _gives_way() -> NotComputedError:
    return NotComputedError(
        "The cap finds no stable position: the soil gives way beside the piles, or they buckle. "
        "Add piles, rake them, or use stiffer ones."
    )


def _crossing(vectors: Array) -> Array:
    """For each vector, the matrix that takes its cross product with another."""
    matrices = np.zeros((len(vectors), 3, 3))
    matrices[:, (2, 0, 1), (1, 2, 0)], matrices[:, (1, 2, 0), (2, 0, 1)] = vectors, -vectors
    return matrices
