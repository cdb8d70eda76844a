"""What a beam has to carry, and the facts about its supports that its design depends on."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from pilegui.calc.beam.grillage.loading import PLAN, VERTICAL
from pilegui.calc.cap.forces.actions import Rows
from pilegui.calc.cap.forces.factored_forces import NO_STRENGTH_COMBINATION
from pilegui.calc.cap.forces.lasting import USUAL_LASTING_LIVE, lasting_factor
from pilegui.calc.cap.seismic_ties import TieClass
from pilegui.calc.formula.check import Site, missing
from pilegui.calc.formula.expression import Array
from pilegui.calc.frozen import frozen
from pilegui.calc.lazy import cached_property
from pilegui.calc.pile.design_strength import LEAST_LOAD_FACTOR
from pilegui.model.beams import Beam
from pilegui.model.loads import CaseKind


class Span(NamedTuple):
    """A length of beam between two supports, or from one to a free end."""

    start: float
    end: float
    length: float
    """Between the supports' centres. A cantilever's is doubled, as is its `clear` length."""
    clear: float
    to_point_load: float
    """The least distance from a support's face to a point load or a beam that this one carries."""


class Socket(NamedTuple):
    """A cap in which the beam ends."""

    cap: str
    face: float
    far_side: float
    """A cover beyond where the outer bars must stop, which at a skew edge is short of it."""
    section: float
    """Where the bars' anchorage starts: at the face, or over the piles if the column stands beyond them."""
    beside: float
    """The least width of cap beside the beam."""


class Tie(NamedTuple):
    """A beam that ties foundations together under seismic load."""

    tie_class: TieClass
    gravity: Array
    """The greatest factored dead and live load on each foundation along the beam."""
    seismic: Array
    """The greatest load on each in the seismic combinations."""
    clear_span: float
    bent_by_columns: bool
    """Whether a cap relies on the beam to resist the seismic moment of its column."""


class Envelope(NamedTuple):
    """The forces in some combinations, each indexed by combination, then station. Piles out of place are included."""

    names: list[str]
    sagging: Array
    hogging: Array
    """Negative where the beam is sure to sag, as `sagging` is where it is sure to hog."""
    shear: Array
    torsion: Array
    axial: Array
    """Positive in tension."""
    plan_moment: Array
    plan_shear: Array

    def moments(self, top: bool) -> Array:
        return np.asarray(np.maximum(self.hogging if top else self.sagging, 0))


@frozen
class LoadedBeam:
    beam: Beam
    length: float
    stations: Array
    forces: Array
    """As `forces_along` gives them: indexed by station, plane, force and load case."""
    mislocation: Array
    """The shear, moment and torsion that piles out of place may add, indexed by station, force and row."""
    rows: Rows
    kinds: Sequence[CaseKind | None]
    """The kind of each load case."""
    spans: Sequence[Span]
    sockets: Sequence[Socket]
    carried: Sequence[float]
    """The stations of its joints with other beams that have no pile under them."""
    extent: tuple[float, float]
    """Where its own concrete starts and stops."""
    joined_ends: tuple[bool, bool]
    tie: Tie | None

    def envelope(self, rows: Array, factors: Array | None = None) -> Envelope:
        """The forces in these rows, with their own factors unless others are given."""
        factors = (self.rows.factors if factors is None else factors)[:, rows]
        combined = (self.forces @ factors).transpose(1, 2, 3, 0).round(9)
        (shear, hogging, torsion), (plan_shear, plan_moment, axial) = combined[VERTICAL], combined[PLAN]
        play = self.mislocation[:, :, rows].transpose(1, 2, 0)
        return Envelope(
            [self.rows.names[row] for row in rows.tolist()],
            play[1] - hogging,
            play[1] + hogging,
            abs(shear) + play[0],
            abs(torsion) + play[2],
            axial,
            abs(plan_moment),
            abs(plan_shear),
        )

    @cached_property
    def strength_rows(self) -> Array:
        if not (rows := np.flatnonzero(~self.rows.service)).size:
            raise missing(NO_STRENGTH_COMBINATION)
        return rows

    @cached_property
    def strength(self) -> Envelope:
        return self.envelope(self.strength_rows)

    @cached_property
    def is_seismic(self) -> Array:
        """Whether each strength combination has seismic load. If none has, all count as if they had."""
        seismic = np.array([kind == "seismic" for kind in self.kinds])
        rows = self.rows.factors[seismic][:, self.strength_rows].any(axis=0)
        return np.asarray(rows | ~rows.any())

    def in_service(self, lasting: bool) -> Envelope:
        """The service forces, or their quasi-permanent part. With no service combination, the others stand in."""
        service, factors = self.rows.service, self.rows.factors
        rows = np.flatnonzero(service | ~service.any())
        if not service.any():
            factors = factors / LEAST_LOAD_FACTOR
        if lasting:
            live = USUAL_LASTING_LIVE if self.beam.lasting_live is None else self.beam.lasting_live
            known = np.array([lasting_factor(kind, live) for kind in self.kinds], dtype=float)[:, None]
            factors = np.where(np.isnan(known), factors, known * np.sign(factors))
        return self.envelope(rows, factors)

    def locate(self, index: int) -> Site:
        at, half = float(self.stations[index]), self.beam.width / 2
        return Site("", [[(at, -half), (at, half)]])
