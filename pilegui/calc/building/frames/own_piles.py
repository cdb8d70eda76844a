"""The piles under a ground beam: where they stand, and their springs."""

import math
from collections.abc import Sequence
from itertools import pairwise

import numpy as np

from pilegui.calc.basis import Basis
from pilegui.calc.beam.applied import OVERRUN
from pilegui.calc.beam.grillage.solver import Springs
from pilegui.calc.building.frames.joints import Joint
from pilegui.calc.building.frames.paths import Axis, Path
from pilegui.calc.building.frames.seats import axial_and_lateral
from pilegui.calc.formula.check import NotComputedError, missing
from pilegui.calc.formula.notice import Need
from pilegui.calc.ground.result import PileResult
from pilegui.calc.lateral.embedded import rigidity_of
from pilegui.calc.pile.needs import lacking, missing_for_modulus, missing_for_section
from pilegui.model.caps import MOST_PILES
from pilegui.model.inputs import input_of
from pilegui.model.module import on_module
from pilegui.model.piles import PileType

_TO_FIXITY = 5.0
"""In usual soil a head that is free to move resists turning with about EI over this many widths."""


def pile_stations(path: Path, joints: Sequence[Joint]) -> list[float]:
    """Where the beam's own piles stand: as typed, or at its ends and corners and evenly between its supports."""
    beam, length = path.axis.beam, path.axis.length
    if not beam.pile_type:
        if beam.spacing or beam.piles:
            raise missing(Need(input_of(beam, "pile_type"), f"Beam “{beam.name}” has piles, but no pile type."))
        return []
    if beam.piles:
        return _as_typed(path)
    if not beam.spacing:
        raise missing(Need(input_of(beam, "spacing"), f"Beam “{beam.name}” needs the spacing of its piles.", "3 m"))
    at_joints = {joint.station for joint in joints}
    piles = [end for end in (0.0, length) if end not in at_joints and not path.cap_at(end)]
    supports = [(at, at) for at in (*piles, *(joint.station for joint in joints if joint.has_pile))]
    supports += [(each.first_node, each.last_node) for each in path.crossings]
    piles += [joint.station for joint in joints if joint.owns_pile]
    for (_, start), (end, _) in pairwise(sorted(supports)):
        spans = min(math.ceil((end - start) / beam.spacing - 1e-6), MOST_PILES + 2)
        piles += [on_module(start + (end - start) * number / spans, beam.pile_module) for number in range(1, spans)]
    if len(piles) > MOST_PILES:
        raise NotComputedError(f"Beam “{beam.name}” would have more than {MOST_PILES} piles. Space them wider.")
    if beam.pile_module and beam.pile_module > beam.spacing / 4:
        raise NotComputedError(f"The module of the piles of beam “{beam.name}” is over a quarter of their spacing.")
    return sorted(at for at in piles if not path.cap_at(at))


def _as_typed(path: Path) -> list[float]:
    beam, length = path.axis.beam, path.axis.length
    for number, at in enumerate(beam.piles, 1):
        if at > length + OVERRUN:
            raise NotComputedError(f"Pile {number} of beam “{beam.name}” lies beyond the beam's end.")
        if crossing := path.cap_at(at):
            raise NotComputedError(f"Pile {number} of beam “{beam.name}” stands under cap “{crossing.seat.name}”.")
    return [min(float(at), length) for at in beam.piles]


def own_springs(axis: Axis, stations: Sequence[float], pile: PileResult, basis: Basis) -> Springs:
    beam, count = axis.beam, len(stations)
    axial, lateral = axial_and_lateral(pile)
    left = np.array((-axis.along[1], axis.along[0]))
    heads = math.sqrt(_head_stiffness(pile.pile)) * left if beam.restraint == "pile heads" else np.zeros(2)
    slack = basis.tolerance * np.array((axis.along, left * (beam.restraint != "tie beam")))
    return Springs(
        axis.points(np.array(stations)),
        np.full(count, axial),
        np.tile(lateral * np.eye(2), (count, 1, 1)),
        np.tile(heads, (count, 1)),
        np.full(count, beam.depth),
        np.tile(slack, (count, 1, 1)),
    )


def _head_stiffness(pile: PileType) -> float:
    fields = [] if pile.bending_stiffness else [*missing_for_section(pile), *missing_for_modulus(pile)]
    if fields:
        raise lacking(pile, fields, "since its heads keep a beam from rolling")
    return rigidity_of(pile) / (_TO_FIXITY * pile.width)
