"""A cap as the grillage sees it: a rigid body with loads, on pile springs."""

from __future__ import annotations

from collections.abc import Mapping
from typing import TYPE_CHECKING

import numpy as np
import shapely

from pilegui.calc.cap.forces.actions import Actions, actions_on
from pilegui.calc.cap.forces.pile_forces import IN_LINE
from pilegui.calc.cap.forces.springs import pile_spring
from pilegui.calc.cap.geometry.layout import Layout, turning
from pilegui.calc.cap.geometry.outline import no_piles
from pilegui.calc.formula.check import NotComputedError, Point
from pilegui.calc.formula.expression import Array
from pilegui.calc.frozen import frozen
from pilegui.calc.ground.result import PileResult
from pilegui.calc.lazy import cached_property
from pilegui.calc.loads.combinations import LoadTable

if TYPE_CHECKING:
    from pilegui.calc.beam.grillage.solver import Springs


def axial_and_lateral(pile: PileResult) -> tuple[float, float]:
    """A pile's springs. The lateral one only shares horizontal load among the caps, so a nominal one will do."""
    from pilegui.calc.cap.forces.rigid_cap import NOMINAL_LATERAL

    axial = pile_spring(pile).stiffness
    return axial, pile.pile.lateral_stiffness or NOMINAL_LATERAL * axial


@frozen
class Seat:
    layout: Layout
    piles: Mapping[str, PileResult]
    table: LoadTable
    drawn: Seat | None = None
    """The cap as it was drawn, where this is the cap on its surveyed piles."""

    @property
    def name(self) -> str:
        return self.layout.cap.name

    @cached_property
    def driven(self) -> Seat:
        from pilegui.calc.building.survey import driven_layout

        return Seat(driven_layout(self.layout), self.piles, self.table, self) if self.layout.cap.is_built else self

    @cached_property
    def polygon(self) -> shapely.Geometry:
        """The outline on the site plan, or the cap's origin where it has none."""
        try:
            return shapely.Polygon(self.layout.on_site(self.layout.outline.points))
        except NotComputedError:
            return shapely.Point(self.layout.origin)

    @cached_property
    def centre(self) -> Point:
        """The body's own point on the site plan, which is the centroid of its piles as drawn."""
        if self.drawn:
            return self.drawn.centre
        layout = self.layout
        x, y = (layout.on_site(layout.centroid) if len(layout.piles) else layout.origin).tolist()
        return x, y

    @cached_property
    def actions(self) -> Actions:
        return actions_on(self.layout, self.table, self.piles)

    @cached_property
    def loads(self) -> Array:
        """The cap's own loads about its `centre`, indexed by plane, force and load case with buoyancy last."""
        actions, to_site = self.actions, turning(self.layout.cap.rotation or 0.0)
        arms, axial = self.layout.on_site(actions.places) - self.centre, actions.loads[:, :1]
        pushes, (mx, my) = actions.loads[:, 1:3] @ to_site, (actions.loads[:, 3:5] @ to_site).T
        twist = actions.loads[:, 5] + arms[:, 0] * pushes[:, 1] - arms[:, 1] * pushes[:, 0]
        items = np.column_stack((axial, axial * arms + np.column_stack((my, -mx)), pushes, twist))
        loads = np.zeros((len(self.table.cases) + 1, 6))
        np.add.at(loads, actions.cases, items)
        return loads.T.reshape(2, 3, -1)

    @cached_property
    def column_loads(self) -> Array:
        """The downward load of its columns in each load case."""
        actions = self.actions
        return np.bincount(actions.cases, actions.loads[:, 0] * (actions.owners >= 0), len(self.table.cases) + 1)

    @cached_property
    def loose_directions(self) -> Array:
        """Two vectors on the site plan. Each is a direction in which its piles cannot resist tipping, or is zero."""
        layout = self.layout
        spreads, directions = np.linalg.eigh(layout.second_moments)
        loose = directions.T * (spreads <= len(layout.piles) * IN_LINE**2)[:, None]
        return np.asarray(loose @ turning(layout.cap.rotation or 0.0))

    @cached_property
    def springs(self) -> Springs:
        from pilegui.calc.beam.grillage.solver import Springs

        layout, count = self.layout, len(self.layout.piles)
        if not count:
            raise no_piles(layout.cap_type)
        axial, lateral = np.array([axial_and_lateral(self.piles[name]) for name in layout.type_names]).T
        leans = layout.leans @ turning(layout.cap.rotation or 0.0)
        on_plan = lateral[:, None, None] * np.eye(2) + axial[:, None, None] * leans[:, :, None] * leans[:, None]
        tolerance = 0.0 if layout.cap.restraint == "pile heads" else layout.basis.tolerance
        return Springs(
            layout.on_site(layout.piles),
            axial,
            on_plan,
            np.zeros((count, 2)),
            np.full(count, layout.cap_type.thickness),
            np.tile(tolerance * self.loose_directions, (count, 1, 1)),
        )
