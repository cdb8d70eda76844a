"""A rigid cap with six freedoms on piles that are springs along their axes and across them.

The freedoms are the three movements, with z upward, and the three rotations in radians, of the point on the cap's
underside at the centroid of the pile heads.
"""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from pilegui.calc.cap.geometry.layout import Layout
from pilegui.calc.formula.check import NotComputedError
from pilegui.calc.formula.expression import Array
from pilegui.calc.frozen import frozen
from pilegui.calc.ground.liquefaction.zones import liquefied
from pilegui.calc.ground.result import PileResult
from pilegui.calc.lateral.embedded import rigidity_of
from pilegui.calc.lazy import cached_property
from pilegui.calc.pile.needs import lacking, missing_for_modulus, missing_for_section
from pilegui.calc.pile.section import elastic_modulus, shortening_area
from pilegui.calc.pile.support import causes_in_words, gaps_in
from pilegui.model.piles import PileType

_NOMINAL_AXIAL = 1e5


class PilesOfType(NamedTuple):
    """The piles of one type under a cap."""

    result: PileResult
    members: Array
    """Marks the piles that are of this type."""


@frozen
class Frame:
    layout: Layout
    groups: Sequence[PilesOfType]
    arms: Array
    """The plan position of each pile head from the centroid of them all."""
    resisted: Array
    """A matrix whose columns are the movements of the cap that the piles resist."""

    @property
    def fixed(self) -> bool:
        return self.layout.cap_type.pile_heads == "fixed"

    @property
    def by_py(self) -> bool:
        return self.groups[0].result.pile.py_in_caps

    @cached_property
    def axes(self) -> Array:
        """The unit vector from each pile's head to its toe."""
        down = np.column_stack((self.layout.leans, np.full(len(self.arms), -1.0)))
        return np.asarray(down / np.linalg.norm(down, axis=1)[:, None])

    @cached_property
    def strains(self) -> tuple[Array, Array, Array]:
        """Each pile's shortening, deflection and slope for a unit movement of the cap.

        Indexed by pile, then freedom. The deflection and the slope are vectors, whose axis comes between those two.
        """
        count = len(self.arms)
        translation, rotation = np.zeros((2, count, 3, 6))
        translation[:, :, :3], translation[:, :, 3:] = (
            np.eye(3),
            -cross_matrices(np.column_stack((self.arms, np.zeros(count)))),
        )
        rotation[:, :, 3:] = -cross_matrices(self.axes)
        along = self.axes[:, None] @ translation
        return along[:, 0], translation - self.axes[:, :, None] * along, rotation

    @cached_property
    def unit_stiffnesses(self) -> Array:
        """The cap's flattened stiffness matrix for a unit of each of the three lateral stiffnesses of each head."""
        _, across, slope = self.strains
        coupled = across.mT @ slope
        return np.stack((across.mT @ across, coupled + coupled.mT, slope.mT @ slope), axis=1).reshape(-1, 36)

    @cached_property
    def known_stiffness(self) -> bool:
        """Whether every axial stiffness is known. Piles of one type can share a load without it."""
        piles = [group.result.pile for group in self.groups]
        matters = len(piles) > 1 or self.by_py or piles[0].lateral_stiffness or self.layout.cap.passive_pressure
        try:
            return all(map(axial_stiffness, piles))
        except NotComputedError:
            if matters:
                raise
            return False

    @cached_property
    def axial(self) -> Array:
        """The axial stiffness of each pile."""
        values = [
            axial_stiffness(group.result.pile) if self.known_stiffness else _NOMINAL_AXIAL for group in self.groups
        ]
        return np.asarray(values @ np.array([group.members for group in self.groups]))

    @cached_property
    def turns_freely(self) -> bool:
        """Whether the piles' bending does more to keep the cap level than their axial loads, as in one row."""
        if not self.fixed:
            return False
        # In usual soil a head resists turning with about EI over two and a half widths.
        bending = sum(
            rigidity_of(result.pile) / (2.5 * result.pile.width) * members.sum() for result, members in self.groups
        )
        return bool(bending > np.linalg.eigvalsh(self.arms.T * self.axial @ self.arms)[0])

    @cached_property
    def passive_limit(self) -> float:
        """The greatest force with which the soil resists the side of the cap."""
        pressure = self.layout.cap.passive_pressure
        if not pressure:
            return 0.0
        for result, _ in self.groups:
            _require_ground_beside_cap(result, self.layout)
        outline = self.layout.outline
        narrowest = float(np.ptp(outline.points @ outline.normals.T, axis=0).min())
        return pressure * narrowest * self.layout.cap_type.thickness


def _require_ground_beside_cap(result: PileResult, layout: Layout) -> None:
    """Refuses passive pressure from ground that a borehole says is scoured, liquefies or gives no support."""
    beside = max(result.pile.head_level, 0.0) + 1e-6
    top = beside - layout.cap_type.thickness
    for profile in result.profiles:
        if gaps := [gap for gap in gaps_in(profile, liquefied(profile)) if gap.top < beside and gap.bottom > top]:
            raise NotComputedError(
                f"Cap “{layout.cap.name}” cannot count on passive pressure: profile “{profile.name}” has "
                f"{causes_in_words(gaps)} beside it. Clear the pressure."
            )


def axial_stiffness(pile: PileType) -> float:
    """Gives the typed axial stiffness, or else EA / L."""
    if pile.axial_stiffness:
        return pile.axial_stiffness
    fields = [*["length"] * (pile.length is None), *missing_for_section(pile), *missing_for_modulus(pile)]
    if fields or pile.length is None:
        raise lacking(pile, fields, "for its axial stiffness", "Or type that stiffness.")
    return elastic_modulus(pile) * shortening_area(pile) / pile.length


def cross_matrices(vectors: Array) -> Array:
    """Gives, for each vector, the matrix that takes its cross product with another."""
    matrices = np.zeros((len(vectors), 3, 3))
    matrices[:, (2, 0, 1), (1, 2, 0)], matrices[:, (1, 2, 0), (2, 0, 1)] = vectors, -vectors
    return matrices
