"""A cap with the forces that act on it in the strength combinations."""

from dataclasses import dataclass, replace
from typing import NamedTuple

import numpy as np

from pilegui.calc.cap.forces.actions import Actions
from pilegui.calc.cap.forces.displacement import CapDisplacement
from pilegui.calc.cap.forces.pile_forces import PileForces
from pilegui.calc.cap.geometry.layout import Layout
from pilegui.calc.cap.geometry.outline import GEOMETRY_TOLERANCE, across
from pilegui.calc.formula.check import NotComputedError, missing
from pilegui.calc.formula.expression import Array, Value
from pilegui.calc.formula.notice import Need
from pilegui.calc.lazy import cached_property
from pilegui.model.inputs import Input, input_of
from pilegui.model.piles import PileType

NO_STRENGTH_COMBINATION = Need(
    Input("combinations"), "Add a strength combination: the concrete is checked only for those."
)


class ReactionTerms(NamedTuple):
    """The terms of a sum over the piles. A pile that pushes in some combinations and pulls in others is two terms.

    The tolerance moves a pile one way when it pushes and the other way when it pulls. With the two kept apart, no
    distance depends on the combination, and the sum is a matrix product.
    """

    piles: Array | slice
    """The index of each term's pile."""
    labels: list[str]
    reactions: Array
    """By term and combination; zero where the pile acts the other way."""
    signs: Value
    """By term: 1 where it pushes and -1 where it pulls."""


@dataclass(frozen=True, eq=False)
class FactoredCap:
    """Arrays follow the formulas' axes: (item, combination, site)."""

    layout: Layout
    names: tuple[str, ...]
    reactions: Array
    pressure: Array
    """The weight on each unit of plan area."""
    column_loads: Array
    """By column, combination and component."""
    thrusts: Array | None = None
    """By pile, combination and axis: the horizontal force on the cap from a pile, where any is raked or fixed."""
    couples: Array | None = None
    """By pile, combination and the axis that it tips the cap towards: the moment from a fixed head."""
    displacement: CapDisplacement | None = None
    along_piles: Array | None = None
    """By combination and pile: the force along its axis."""
    solved_shears: Array | None = None
    """As `head_shears`. All three where the cap was solved with six freedoms."""

    @property
    def pile_types(self) -> list[tuple[PileType, Array]]:
        """Each with, by pile, whether it is of that type."""
        if self.displacement:
            return [(kind.result.pile, kind.members) for kind in self.displacement.frame.groups]
        return [(self.layout.pile, np.ones(len(self.layout.piles), dtype=bool))]

    @property
    def axial_loads(self) -> Array:
        """By combination and pile. A raked pile's is more than its vertical part."""
        return self.pile_loads if self.along_piles is None else self.along_piles

    @property
    def axial(self) -> Array:
        return self.column_loads[:, :, :1]

    @cached_property
    def overturning(self) -> Array:
        """By column, combination and the axis that it tips the cap towards, about the underside."""
        loads = self.column_loads
        return np.asarray(loads[:, :, (4, 3)] * (1, -1) + loads[:, :, 1:3] * self.layout.cap_type.thickness)

    @cached_property
    def head_shears(self) -> Array:
        """By pile, combination and axis: the horizontal force on the cap."""
        if self.solved_shears is not None:
            return self.solved_shears
        layout, pushes = self.layout, self.column_loads[:, :, 1:3]
        levers = across(layout.centres - layout.centroid)[:, None]
        torsion = (self.column_loads[:, :, 5] + (pushes * levers).sum(axis=2)).sum(axis=0)
        turning = across(layout.arms)[:, None] * torsion[:, None] / (layout.spread.trace() or np.inf)
        return np.asarray(-pushes.sum(axis=0) / len(layout.piles) - turning)

    @cached_property
    def pile_loads(self) -> Array:
        """By combination and pile, for a check whose sites are the piles."""
        return self.reactions[:, :, 0].T

    def with_head_moments(self, across: float) -> Array:
        """By combination and pile: the load that stresses a perimeter so wide as much as the reaction and moment do.

        Half the moment crosses a circular perimeter as shear, which is more than either code asks.
        """
        if self.couples is None:
            return self.pile_loads
        added = 2 * np.linalg.norm(self.couples, axis=2).T / across
        return np.asarray(self.pile_loads + np.where(self.pile_loads < 0, -added, added))

    @cached_property
    def has_tension(self) -> bool:
        return bool((self.reactions < 0).any())

    @cached_property
    def terms(self) -> ReactionTerms:
        if not self.has_tension:
            return ReactionTerms(slice(None), self.layout.labels, self.reactions, 1.0)
        both = np.stack((np.maximum(self.reactions, 0), np.minimum(self.reactions, 0)), axis=1)
        piles, pulls = np.nonzero(both.any(axis=(2, 3)))
        labels = [self.layout.labels[pile] for pile in piles.tolist()]
        return ReactionTerms(piles, labels, both[piles, pulls], 1.0 - 2 * pulls[:, None])

    @cached_property
    def horizontal_forces(self) -> Array | None:
        """By combination, axis, and pile and then column: the force on the cap. None where there is none."""
        if self.thrusts is None and not self.column_loads[:, :, (1, 2, 5)].any():
            return None
        return np.concatenate((self.head_shears, self.column_loads[:, :, 1:3])).transpose(1, 2, 0).copy()

    @cached_property
    def lifts(self) -> Array:
        """By combination: whether any column is in tension."""
        return np.asarray((self.axial < 0).any(axis=0))

    @cached_property
    def pulls(self) -> Array:
        """By combination: whether any pile or column is in tension."""
        return np.asarray((self.reactions < 0).any(axis=0) | self.lifts)

    @cached_property
    def has_uplift(self) -> bool:
        return bool(self.lifts.any())

    def displaced(self, outside: Array, sense: Value = 1) -> Array:
        """Distances outside a section, by pile and site, with each pile moved the way that adds to `sense`."""
        shift = self.layout.basis.tolerance * sense
        pushing = (outside[:, None] + shift).round(9)
        if not (self.has_tension and self.layout.basis.tolerance):
            return np.asarray(pushing)
        return np.asarray(np.where(self.reactions < 0, (outside[:, None] - shift).round(9), pushing))


def factored_cap(layout: Layout, actions: Actions, forces: PileForces) -> FactoredCap:
    rows = (~actions.service).nonzero()[0]
    if not rows.size:
        raise missing(NO_STRENGTH_COMBINATION)
    if not layout.columns:
        raise missing(Need(input_of(layout.cap, "columns"), "The cap carries no column. Choose one for it."))
    for footprint in layout.columns:
        if layout.outline.edge_distances(footprint.boundary).min() < -GEOMETRY_TOLERANCE:
            raise NotComputedError(f"Column “{footprint.column.name}” is not wholly on the cap.")
    displacement = forces.displacement
    widths = (
        np.array([kind.result.pile.width * kind.members for kind in displacement.frame.groups]).sum(axis=0)
        if displacement
        else layout.pile.width
    )
    if (room := layout.pile_edges.min(axis=1) - widths / 2).min() < -GEOMETRY_TOLERANCE:
        raise NotComputedError(f"Pile {layout.labels[room.argmin()]} is not wholly under the cap.")
    cap = FactoredCap(
        layout,
        tuple(actions.names[row] for row in rows.tolist()),
        forces.reactions[rows].round(9).T[:, :, None],
        actions.factored(-1)[rows, :1] / layout.outline.area,
        np.array([actions.factored(index)[rows] for index in range(len(layout.columns))]),
    )
    return _with_head_forces(cap, displacement, rows) if displacement else cap


def _with_head_forces(cap: FactoredCap, displacement: CapDisplacement, rows: Array) -> FactoredCap:
    forces, couples = (each[rows].transpose(1, 0, 2).round(9) for each in (displacement.forces, displacement.couples))
    return replace(
        cap,
        layout=_on_weakest_piles(cap.layout, displacement),
        reactions=forces[:, :, 2:],
        thrusts=forces[:, :, :2] if cap.layout.is_raked or couples.any() else None,
        couples=couples[:, :, (1, 0)] * (1, -1) if couples.any() else None,
        displacement=displacement,
        along_piles=displacement.axial[rows].round(9),
        solved_shears=forces[:, :, :2],
    )


def _on_weakest_piles(layout: Layout, displacement: CapDisplacement) -> Layout:
    """Mixed piles all count as the narrowest, which may stand anywhere within the widest."""
    piles = [kind.result.pile for kind in displacement.frame.groups]
    narrowest = min(piles, key=lambda pile: pile.width)
    if len({pile.perimeter_ratio for pile in piles}) > 1:
        narrowest = narrowest.model_copy(update={"shape": "round"})
    basis, slack = layout.basis, (max(pile.width for pile in piles) - narrowest.width) / 2
    if slack:
        basis = replace(basis, settings=basis.settings.model_copy(update={"pile_tolerance": basis.tolerance + slack}))
    return layout if narrowest is layout.pile and not slack else replace(layout, pile=narrowest, basis=basis)
