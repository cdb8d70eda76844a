"""The pile forces under a flexible cap, on a mesh that is refined until they settle."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import field
from functools import lru_cache
from typing import Any

import numpy as np

from pilegui.calc.cap.forces.actions import Actions
from pilegui.calc.cap.forces.pile_forces import PileForces
from pilegui.calc.cap.forces.springs import Spring, pile_spring
from pilegui.calc.cap.geometry.layout import Layout
from pilegui.calc.cap.plate.bodies import amounts_of, loads_on_top
from pilegui.calc.cap.plate.element import Section
from pilegui.calc.cap.plate.mesh import bridges_a_notch, counts_for, finest_spacing
from pilegui.calc.cap.plate.solver import Plate, Slab, plate_of
from pilegui.calc.formula.check import NotComputedError
from pilegui.calc.formula.expression import Array
from pilegui.calc.frozen import frozen
from pilegui.calc.ground.result import PileResult

SETTLED = 0.015
"""The most that halving the cells may change a pile force, over the greatest. What is left is a third of that."""
_USUAL_STRENGTH = 25e3
"""The concrete whose modulus is taken while a cap has no strength typed."""


@frozen
class Loading:
    """A cap's loads, with the rigid cap's pile forces among them."""

    layout: Layout
    amounts: Array = field(repr=False)
    """As `amounts_of` gives them."""

    def nodal(self, plate: Plate, amounts: Array) -> Array:
        """The force at each node from some amounts, which are indexed by body, pattern and set."""
        count, flat = 3 * len(self.layout.footprints), amounts.reshape(3 * len(amounts), -1)
        on_top = plate.patterns_of(loads_on_top(self.layout, plate.spacing)) @ flat[:count]
        return np.asarray(
            on_top + plate.plan_patterns @ flat[count : count + 3] + plate.pile_patterns @ flat[count + 3 :]
        )

    def independent(self, rows: Array | slice) -> tuple[Array, Array]:
        """A few sets of amounts, and the factors on them that give each of these rows.

        A hundred combinations of five load cases are solved as five sets.
        """
        flat = self.amounts[:, :, rows].reshape(3 * len(self.amounts), -1)
        used = flat.any(axis=1)
        if not used.any():
            return np.zeros((len(self.amounts), 3, 1)), np.zeros((1, flat.shape[1]))
        _, sizes, factors = np.linalg.svd(flat[used], full_matrices=False)
        factors = factors[sizes > 1e-9 * sizes[0]]
        return (flat @ factors.T).reshape(len(self.amounts), 3, -1), factors

    def changes(self, plate: Plate) -> Array:
        """What bending adds to each pile's vertical force, indexed by row, then pile."""
        if plate.is_small:
            return np.asarray(self.amounts.reshape(3 * len(self.amounts), -1).T @ _influences(plate, _Footprints(self)))
        amounts, factors = self.independent(slice(None))
        return np.asarray((plate.spring_forces(plate.deflect(self.nodal(plate, amounts))[:, 0]) @ factors).T)


class _Footprints:
    """A loading as the key of a cache, in which only its footprints count."""

    def __init__(self, loading: Loading) -> None:
        self.layout = loading.layout
        self._key = tuple(loop.tobytes() for each in self.layout.footprints for loop in (*each.loops, each.centre))

    def __hash__(self) -> int:
        return hash(self._key)

    def __eq__(self, other: Any) -> bool:
        return bool(self._key == other._key)


@lru_cache(maxsize=128)
def _influences(plate: Plate, footprints: _Footprints) -> Array:
    """The force in each spring from each pattern of load. Caps of one type under like columns share it."""
    on_top = plate.patterns_of(loads_on_top(footprints.layout, plate.spacing))
    return np.asarray(np.hstack((on_top, plate.plan_patterns, plate.pile_patterns)).T @ plate.influences)


@frozen
class PlateSolution:
    slab: Slab
    loading: Loading
    springs: Mapping[str, Spring]
    """The spring of each pile type."""
    reactions: Array
    """The force along each pile, indexed by row, then pile."""
    counts: tuple[int, int] | None
    """The mesh on which the forces settled. None where statics alone gives them."""
    last_change: float = 0.0
    """The most that the last halving of the cells changed a pile force, over the greatest."""


def solve_plate(layout: Layout, actions: Actions, rigid: PileForces, piles: Mapping[str, PileResult]) -> PlateSolution:
    """The cap as a plate on pile springs. Every footprint and pile must lie within its outline."""
    springs = {name: pile_spring(piles[name]) for name in dict.fromkeys(layout.type_names)}
    cap_type = layout.cap_type
    slab = Slab(
        layout.outline,
        Section(cap_type.thickness, cap_type.E or layout.basis.code.concrete_modulus(cap_type.fc or _USUAL_STRENGTH)),
        layout.piles,
        np.array([piles[name].pile.gross_area for name in layout.type_names]),
        np.array([springs[name].stiffness for name in layout.type_names]),
        rigid.rank == 2,
    )
    loading = Loading(layout, amounts_of(layout, actions, rigid))
    if is_determinate(layout, rigid):
        return PlateSolution(slab, loading, springs, rigid.reactions, None)
    changes, counts, last_change = _settled_changes(slab, loading, float(abs(rigid.reactions).max()))
    if layout.is_raked:
        changes = changes * np.sqrt(1 + (layout.leans**2).sum(axis=1))
    return PlateSolution(slab, loading, springs, (rigid.reactions + changes).round(9), counts, last_change)


def is_determinate(layout: Layout, rigid: PileForces) -> bool:
    """Whether statics alone gives the pile forces, however the cap bends."""
    return len(layout.piles) <= rigid.rank + 1


def _settled_changes(slab: Slab, loading: Loading, greatest: float) -> tuple[Array, tuple[int, int], float]:
    outline = slab.outline
    # Forces settle slowly beside a notch, where two coarse meshes can agree by chance.
    least_cells = 8 if outline.is_convex else 20
    spacing = min(max(loading.layout.gaps.min(), slab.section.thickness) / 2, outline.size.max() / least_cells)
    spacing = unbridged(slab, spacing)
    counts = counts_for(outline, spacing)
    coarse = loading.changes(plate_of(slab, (counts[0] // 2, counts[1] // 2)))
    while True:
        fine = loading.changes(plate_of(slab, counts))
        change = float(abs(fine - coarse).max()) / max(greatest, float(abs(fine).max()), 1e-9)
        if change <= SETTLED:
            return fine, counts, change
        coarse, counts, spacing = fine, (2 * counts[0], 2 * counts[1]), spacing / 2
        if spacing < 0.8 * finest_spacing(outline):
            raise NotComputedError(
                "The plate's pile forces do not settle on the finest mesh. Divide the cap, or look at E and the "
                "pile springs."
            )


def unbridged(slab: Slab, spacing: float) -> float:
    """A size of cell, no larger than this or than the mesh can afford, that keeps the sides of every slot apart."""
    finest = finest_spacing(slab.outline)
    spacing = max(spacing, finest)
    while bridges_a_notch(slab.outline, spacing):
        spacing /= 1.3
        if spacing < finest:
            raise NotComputedError("The outline has a slot too narrow to be meshed. Widen it, or divide the cap.")
    return spacing
